"""The manual's tables say what the code says. A failure shows the row to add or mend."""

import re
from pathlib import Path

from incidents.catalogue import CATALOGUE, FactSpec
from incidents.criteria import EDITIONS
from incidents.terms import Form

DOCS = Path(__file__).parents[3] / "docs"


def fact_row(spec: FactSpec) -> str:
    choices = ", ".join(
        f"`{value}`" if value == label else f"`{value}` {label}"
        for value, label in spec.choices.items()
    )
    holds = choices or f"{spec.type} {spec.unit}".strip()
    forms = "all" if spec.forms == set(Form) else ", ".join(sorted(spec.forms))
    return f"| `{spec.key}` | {spec.label} | {holds} | {forms} |"


def test_the_clause_table_lists_the_edition_in_order():
    text = (DOCS / "criteria.md").read_text("utf-8")
    listed = re.findall(r"^\| `(\d-[^`]+)` \| ([^|]+) \|", text, re.MULTILINE)
    assert listed == [(clause.id, clause.title) for clause in EDITIONS[-1].clauses.values()]


def test_the_glossary_lists_every_fact_in_the_catalogue():
    table = (DOCS / "glossary.md").read_text("utf-8").partition("## Facts")[2]
    listed = {line for line in table.splitlines() if line.startswith("| `")}
    assert listed == {fact_row(spec) for spec in CATALOGUE.values()}


def test_a_label_names_one_fact_only():
    assert len({spec.label for spec in CATALOGUE.values()}) == len(CATALOGUE)
