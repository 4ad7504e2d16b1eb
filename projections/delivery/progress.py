"""What is known so far of one attempt."""

from collections.abc import Iterable

from incidents.incident.delivery import Outcome, Result


class Progress:
    """Kept true at every step, so that an attempt cut short anywhere is still recorded rightly."""

    def __init__(self) -> None:
        self._results: dict[str, Result] = {}
        self.pdf_digest = ""
        self.begun = False
        """False while nothing has been tried, in which case there is nothing to record."""

    def note(self, addresses: Iterable[str], outcome: Outcome, detail: str = "") -> None:
        self.begun = True
        for address in addresses:
            self._results[address] = Result(address=address, outcome=outcome, detail=detail)

    @property
    def results(self) -> tuple[Result, ...]:
        return tuple(self._results.values())
