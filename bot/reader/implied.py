"""Facts that follow from others in the same message, without a word of their own."""

from bot.reader.labels import Cell
from bot.reader.patterns import compiled
from bot.reader.people_words import HURT
from bot.reader.premises import use_in
from bot.reader.scan import Scan
from bot.reader.signs import Claim
from bot.reader.stance import UNKNOWN
from incidents.catalogue.disaster import HOME_DAMAGE
from incidents.facts import Fact
from incidents.terms import Form

# An earlier 「被害なし」 gives way to any of these.
_DENIALS = {
    "casualties_reported": ("dead", "cardiac_arrest", "missing", *HURT),
    "homes_damage_reported": (*(f"homes_{harm}" for harm in HOME_DAMAGE), "homes_unclassified"),
}
_NOTHING_YET = rf"なし|無|未|検討|予定|しない|せず|していない|{UNKNOWN}"


def imply_from_cells(scan: Scan, cells: list[Cell], form: Form | None) -> None:
    """A text cell that answers what the criteria ask, such as 「用途: ホテル」."""
    for cell in sorted(cells, key=lambda cell: cell.key != "occupancy"):
        words = scan.source.text[cell.value[0] : cell.value[1]]
        if not words or not scan.changes.get(cell.key):
            continue
        done = not compiled(_NOTHING_YET).search(words)
        if form is None and compiled("【?(?:出火|火元)").match(scan.source.text, cell.label[0]):
            form = Form.FIRE
            scan.put("burning", True)
        if cell.key in ("business_name", "place", "origin") and form is Form.FIRE:
            _suspect_premises(scan, cell, words)
        if cell.key == "occupancy" and (use := use_in(words)):
            scan.put("building_use", use)
        elif cell.key == "origin" and (
            floor := compiled(r"(?<![\d下])(\d{1,3})[階F](?!建)").search(words)
        ):
            scan.put("fire_floor", int(floor[1]))
        elif cell.key == "structure" and (
            floors := compiled(r"(?<![\d下])(\d{1,3})階建").search(words)
        ):
            scan.put("floors_above", int(floors[1]))
        elif cell.key.endswith("headquarters") and done and "設置" in words:
            if compiled("災害対策本部|災対本部").search(words) or "本部" not in words:
                scan.put("headquarters_set_up", True)
        elif cell.key == "sdf_details" and done and compiled(r"要請|派遣|\d").search(words):
            scan.put("sdf_requested", True)
        elif cell.key == "aerial_details" and done and compiled(r"要請|実施|散水|\d").search(words):
            scan.put("aerial_firefighting", True)
        elif (
            cell.key == "relief_act_municipalities"
            and done
            and compiled("[市区町村]").search(words)
        ):
            scan.put("relief_act", True)


def _suspect_premises(scan: Scan, cell: Cell, words: str) -> None:
    """A name is weaker evidence than a stated use, and 「○○病院前」 is none."""
    if compiled(r"前|付近|近く|[東西南北]側|隣|横|裏|向かい|駐車場|目標|跡").search(words[-8:]):
        return
    use = use_in(words)
    if use and scan.value("building_use") is None and scan.value("fire_type") in (None, "building"):
        Claim("building_use", use, cell.value, suspected=True).settle(scan)


def imply_from_figures(scan: Scan, form: Form | None) -> None:
    def said(key: str) -> bool:
        fact = scan.changes.get(key)
        return bool(fact and fact.value)

    if said("evacuees") and not scan.known.flag("evacuated"):
        scan.put("evacuated", True)
    for flag, counts in _DENIALS.items():
        if scan.value(flag) is False and any(map(said, counts)):
            scan.changes[flag] = Fact(True)
    if said("fire_type") and not scan.value("burning"):
        scan.put("burning", True)
    if form is Form.FIRE and said("building_use") and scan.value("fire_type") is None:
        scan.put("fire_type", "building")
    if form is not Form.RESCUE:
        return
    if said("rescue_finished_at"):
        scan.put("rescue_finished", True)
    if any(map(said, ("rescue_targets", "awaiting_rescue", "rescued"))):
        scan.put("rescue_needed", True)
