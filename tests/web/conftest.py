from tests.support.browser import browse, chromium  # noqa: F401
from tests.support.console import console  # noqa: F401
