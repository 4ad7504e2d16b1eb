"""Forms that have just been drawn, kept so that forwarding and retries need not draw again."""

from incidents.incident.delivery import Delivery
from incidents.incident.state import Incident
from incidents.terms import Route
from projections.forms import draw
from projections.report_sheets import delivered_sheet

_MOST_BYTES = 64_000_000


class DrawnForms:
    """For use by one thread."""

    def __init__(self) -> None:
        self._pdfs: dict[tuple[str, int], bytes] = {}
        self._size = 0

    def pdf(self, incident: Incident, delivery: Delivery) -> bytes:
        owed = delivery.owed
        # A copy with the prefecture's addition belongs to that one delivery.
        key = (incident.report(owed.report).digest, owed.id if owed.addition else 0)
        if key not in self._pdfs:
            self._keep(key, draw(delivered_sheet(incident, delivery)))
        pdf = self._pdfs[key]
        if owed.route is Route.FORWARDED and not delivery.attempts:
            # Nobody comes after FDMA, and most mail goes at the first try.
            self._size -= len(self._pdfs.pop(key))
        return pdf

    def clear(self) -> None:
        self._pdfs, self._size = {}, 0

    def _keep(self, key: tuple[str, int], pdf: bytes) -> None:
        while self._pdfs and self._size + len(pdf) > _MOST_BYTES:
            # The newest goes: forwarding starts from the oldest, and would otherwise miss them all.
            self._size -= len(self._pdfs.popitem()[1])
        self._pdfs[key] = pdf
        self._size += len(pdf)
