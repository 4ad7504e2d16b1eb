"""From JMA's area codes to the organisations in the directory."""

from incidents.directory.state import Directory, Organisation
from incidents.jma.bulletin import Alert
from incidents.jma.duty import Gap, level_label
from incidents.terms import OrgKind
from intake.local_codes import prefecture_of, with_check_digit

_TOKYO = "13"
# A designated city is numbered 100 and its wards follow. These came second in their prefecture.
_LATER_DESIGNATED_CITIES = ("14130", "14150", "22130", "27140", "40130")
# The prefectures of those coasts whose names do not begin with one.
_COASTS = {
    "120": "01", "202": "02", "312": "12 13 14", "320": "13", "321": "13", "330": "14",
    "341": "15", "391": "23 24", "522": "28", "551": "32", "712": "40 41 42 43", "731": "42",
    "771": "46", "772": "46", "800": "47", "801": "47", "802": "47",
}  # fmt: skip


class Areas:
    def __init__(self, directory: Directory) -> None:
        self._orgs = directory.organisations
        self._prefectures = [o for o in self._orgs.values() if o.kind is OrgKind.PREFECTURE]
        self._on_coast: dict[str, list[Organisation]] = {}
        for org in self._orgs.values():
            for coast in org.tsunami_areas if org.kind is not OrgKind.FDMA else ():
                self._on_coast.setdefault(coast, []).append(org)

    def obliged(self, area: str, name: str = "") -> list[str]:
        """The ids of those who must report when this area meets a criterion."""
        if len(area) == 3:
            return self._along(area, name)
        if len(area) == 7:
            for code in (_city_of(area[:5]), area[:5]):
                org = self._orgs.get(with_check_digit(code))
                if org and org.kind is OrgKind.MUNICIPALITY:
                    return [org.id]
        return []

    def lacking(self, area: str, name: str) -> list[str]:
        """The directory's prefectures in which this area lies and yet obliges nobody."""
        reached = {self._orgs[org].prefecture for org in self.obliged(area, name)}
        if len(area) == 3:
            within = [prefecture_of(number) for number in _COASTS.get(area, "").split()]
            within += [org.id for org in self._prefectures if name.startswith(org.name)]
        else:
            within = [prefecture_of(area)]
        return [org for org in within if org in self._orgs and org not in reached]

    def gaps(self, alert: Alert) -> list[Gap]:
        label = level_label(alert.level, alert.suspected)
        return [
            Gap(area=alert.area, name=alert.name, prefecture=prefecture, label=label)
            for prefecture in self.lacking(alert.area, alert.name)
        ]

    def prefectures(self, alerts: tuple[Alert, ...]) -> set[str]:
        """Those of the directory's prefectures that these alerts concern."""
        found = set()
        for alert in alerts:
            found |= {self._orgs[org].prefecture for org in self.obliged(alert.area, alert.name)}
            found.update(self.lacking(alert.area, alert.name))
        return found

    def _along(self, area: str, name: str) -> list[str]:
        naming = [*self._on_coast.get(area, ()), *self._on_coast.get(name, ())]
        named = {org.id for org in naming}
        obliged: list[str] = []
        for org in naming:
            if not org.covers:
                obliged.append(org.id)
            elif named.isdisjoint(org.covers):
                # A department speaks for those of its municipalities that name no coast.
                obliged += [town for town in org.covers if not self._orgs[town].tsunami_areas]
        return list(dict.fromkeys(obliged))


def _city_of(code: str) -> str:
    """A ward's designated city. Tokyo's wards are municipalities themselves."""
    if code[2] != "1" or code.startswith(_TOKYO):
        return code
    later = (city for city in _LATER_DESIGNATED_CITIES if city[:2] == code[:2] and city <= code)
    return max(later, default=f"{code[:2]}100")
