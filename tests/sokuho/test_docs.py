import pkgutil
import re
from pathlib import Path

import pytest

from sokuho import commands

CHECKOUT = Path(__file__).parents[2]
PAGES = [CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/*.md"))]


def targets(page):
    links = re.findall(r'\]\(([^)#:\s]+\.\w+)[#)]|src="([^"]+)"', page.read_text("utf-8"))
    return {(page.parent / (link or image)).resolve() for link, image in links}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    assert [target for target in targets(page) if not target.exists()] == []


def test_the_readme_leads_to_every_page():
    assert {page.resolve() for page in PAGES[1:]} <= targets(PAGES[0])


def test_every_command_is_listed():
    listed = set(
        re.findall(r"`sokuho ([a-z-]+)", (CHECKOUT / "docs/commands.md").read_text("utf-8"))
    )
    assert listed == {m.name.replace("_", "-") for m in pkgutil.iter_modules(commands.__path__)}
