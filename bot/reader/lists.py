"""One status said of a list of people: 「男性2名と女性1名が死亡」, 「死者 男性1名、女性2名」."""

from itertools import pairwise

from bot.reader.groups import AGE, Group
from bot.reader.patterns import compiled
from bot.reader.people_words import SOME_PEOPLE, THOSE_PRESENT
from bot.reader.qualifiers import PART

_JOINT = (
    rf"(?:\([^()]{{1,12}}\))?(?:(?P<tight>[とや]|及び|および)|[、・, ]){{0,2}}"
    rf"(?:{AGE}|の|{SOME_PEOPLE}){{0,3}} ?(?:{PART}|\x00{{1,20}}に)?"
)
_A_CROWD = 5


def share_in_lists(text: str, groups: list[Group]) -> None:
    links = [
        (first, second, bool(joint["tight"]))
        for first, second in pairwise(groups)
        if first.described
        and second.described
        and (joint := compiled(_JOINT).fullmatch(text, first.span[1], second.span[0]))
    ]
    tied_to_next = {id(first) for first, second, tight in links if tight and second.said}
    for first, second, tight in links:
        free = tight or not (id(second) in tied_to_next or (first.label and first.label.qualifies))
        if free and first.label and not first.said and not second.statuses:
            second.label = first.label
            second.in_doubt = not tight and may_be_everyone(second)
    for first, second, tight in reversed(links):
        shares = (tight and not first.said) or not (first.statuses or first.lead.endswith("者は"))
        unlabelled = second.label in (None, first.label) or _are_patients(text, second)
        if shares and unlabelled and (tight or not _is_spaced(text, first, second)):
            if first.crew and first.count >= _A_CROWD and not (tight or second.crew):
                continue  # The turnout: 「隊員24名、住人1名が死亡」.
            first.said = second.said
            first.in_doubt = not tight and may_be_everyone(first)
    for group in groups:
        if _are_patients(text, group) and any(one.status != "transported" for one in group.said):
            group.label = None


def may_be_everyone(group: Group) -> bool:
    """The thirty of 「入居者30名、職員2名が軽症」 may only be how many live there."""
    present = group.crew or compiled(THOSE_PRESENT).search(group.lead)
    return bool(present) and group.count >= _A_CROWD


def _are_patients(text: str, group: Group) -> bool:
    """患者 are the injured only where nothing else is said to have happened to them."""
    return group.label is not None and text[slice(*group.label.span)] == "患者"


def _is_spaced(text: str, first: Group, second: Group) -> bool:
    gap = text[first.span[1] : second.span[0]]
    return " " in (gap.rstrip() or gap)
