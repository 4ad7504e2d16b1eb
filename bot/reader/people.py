"""Finds each group of people in a message, and what is said of it.

A status is either the label of the count after it (「死者2名」) or is said of the count before it
(「2名死亡」). A group can have both: 「重症者1名が死亡」.
"""

import re
from dataclasses import dataclass, field, replace

from bot.reader.patterns import compiled
from bot.reader.people_words import CREW, ONE_PERSON, SOME_PEOPLE, STATUS
from bot.reader.scan import Span

_AGE = r"\d{1,3}(?:歳代?|代|才)(?:くらい|位)?"
_COUNT = (
    r"(?<![\d.第])(?P<low>\d{1,7}(?:[~-]|(?<![\d症傷者赤黄緑黒]\d)(?<!\d\d)[、,](?=\d[名人])))?(?P<number>\d{1,7})(?P<vague>数|余り?)?"
    r"(?:(?P<unit>名|人(?!暮|乗り|家族|世帯|組|部屋|態勢|体制)|体|(?=遺体))|(?=$|[ \n、。,()/・→\x00]|[重中軽死負赤黄緑黒]|うち|です))"
)
_TOKEN = rf"{STATUS}|{_COUNT}|(?P<person>[男女]性?[・ (]?{_AGE}|(?:{_AGE}[ の]?)?(?:{ONE_PERSON}|{CREW})|{_AGE}(?=[ ・]?[重中軽死C心]))"
_BEFORE_COUNT = (
    r"(?:数|等|\(見込み?\)|\(性別・年齢\)|[ :=はがもの(→]|約|およそ|計|合計|合わせて|少なくとも|推定|現在|全部で|各|もう|あと|さらに|新たに|追加|\+|うち|あり"
    r"|した|していた|となっていた|だった|中の|中だった|ていた|ている|確認|性別不明|身元不明"
    rf"|{_AGE}|{SOME_PEOPLE}|ら){{0,8}}"
)
_NOUN_ENDINGS = ("者", "人", "等", "人員", "被害")
_DEEDS = ("evacuees", "rescued", "safe")
_NEVER_SAID_LATER = ("evacuees", "left_behind", "stranded", "rescue_targets", "casualties")
_MOST_SAID = 6
_REACH = 30


@dataclass
class Said:
    status: str
    span: Span


@dataclass
class Group:
    count: int
    span: Span
    lead: str
    """The words between the previous count or status and this count."""
    counted: bool = True
    """False for one person who is only described: 「64歳女性」."""
    up_to: int | None = None
    """The top of a loose figure: 「2〜3名」, 「十数名」."""
    has_unit: bool = True
    described: bool = False
    crew: bool = False
    label: Said | None = None
    said: list[Said] = field(default_factory=list)
    within: "Group | None" = None
    """The group that this one is a part of, by brackets or うち."""

    @property
    def statuses(self) -> list[Said]:
        return [self.label, *self.said] if self.label else self.said


def find_people(text: str) -> tuple[list[Group], list[Said]]:
    """The groups, and the statuses that have no count."""
    tokens = _tokens(text)
    groups: list[Group] = []
    loose: list[Said] = []
    for index, token in enumerate(tokens):
        if isinstance(token, Group):
            token.within = _whole(text, token, groups)
            groups.append(token)
            continue
        previous = _subject(text, token, groups)
        following = _labelled(text, tokens, index)
        if following and _ends_its_own_phrase(text, token, tokens[index + 1 : index + 3]):
            following = None
        if following and (not previous or _is_label(text, tokens, index, previous)):
            following.label = token
            groups += _each(text, token, following, loose)
        elif previous:
            previous.said.append(token)
        else:
            loose.append(token)
    _share_in_lists(text, groups)
    return groups, loose


def _each(text: str, label: Said, group: Group, loose: list[Said]) -> list[Group]:
    """「重症・中等症各1名」 is a group for each status in the list."""
    others, start = [], label.span[0]
    while "各" in group.lead and loose and text[loose[-1].span[1] : start] in ("・", "、", "と"):
        start = loose[-1].span[0]
        others.append(replace(group, label=loose.pop(), said=[]))
    return others


def _tokens(text: str) -> list[Group | Said]:
    tokens: list[Group | Said] = []
    done = 0
    for found in compiled(_TOKEN).finditer(text):
        lead = compiled("[\n。]").split(text[max(done, found.start() - _REACH) : found.start()])[-1]
        last = tokens[-1] if tokens else None
        if found["person"]:
            crew = bool(compiled(CREW).search(found[0]))
            token = Group(
                1 + found[0].endswith(("夫婦", "夫妻")),
                found.span(),
                lead,
                counted=False,
                described=True,
                crew=crew,
            )
            if isinstance(last, Group) and not last.counted and text[done : found.start()] in "の ":
                last.span, last.crew = (last.span[0], found.end()), crew or last.crew
            else:
                tokens.append(token)
        elif found["number"]:
            gap = text[max(done, found.start() - _REACH) : found.start()]
            after_status = isinstance(last, Said) and compiled("[ :は約計+]{0,3}").fullmatch(gap)
            after_person = isinstance(last, Group) and not last.counted and not gap
            if found["unit"] is None and not after_status and not after_person:
                continue
            tokens.append(_counted(text, found, lead, tokens))
        else:
            tokens.append(Said(found.lastgroup or "", found.span()))
        done = found.end()
    return tokens


def _counted(text: str, found: re.Match[str], lead: str, tokens: list[Group | Said]) -> Group:
    number = int(found["number"])
    group = Group(number, found.span(), lead, has_unit=found["unit"] is not None)
    if found["low"] and int(found["low"][:-1]) < number:
        group.count, group.up_to = int(found["low"][:-1]), number
    elif found["vague"] == "数":
        group.count, group.up_to = number + 2, number + 9
    group.described = bool(
        compiled(rf"(?:{SOME_PEOPLE}|[男女]|階で|地区で)[ら等の約 ]{{0,2}}$").search(lead)
    )
    # People described just before a count are that count: 「男性と女性の2名」, 「運転手を含む12人」.
    joint = r"(?:\(\d{1,3}歳?\))?[ の:がはら計約]{0,3}|.{0,8}(?:を?含む|など|ら|の|合わせて)計?"
    start = found.start()
    while tokens and isinstance(last := tokens[-1], Group) and not last.counted:
        gap = text[last.span[1] : start]
        if not compiled(joint).fullmatch(gap):
            break
        group.crew = last.crew and start == found.start() and not compiled("含|など|ら").search(gap)
        group.described, group.lead, start = True, last.lead + gap, last.span[0]
        group.span = (start, found.end())
        tokens.pop()
        joint = r"(?:\(\d{1,3}歳?\))?(?:[と、・や]|及び).{0,6}" if number > 1 else "(?!)"
    return group


def _whole(text: str, group: Group, earlier: list[Group]) -> Group | None:
    if not earlier:
        return None
    last = earlier[-1]
    gap = text[max(last.span[1], group.span[0] - 60) : group.span[0]]
    if gap.count("(") > gap.count(")") or compiled(
        "うち|内訳|[ 、]内[ 、重中軽\\d]|[ 、]内$|^中$"
    ).search(gap):
        return last.within if ")" in gap and last.within else last
    if ")" in gap:
        return last.within.within if last.within and "(" not in gap else None
    return None if compiled("[\n。]|ほか|他|別").search(gap) else last.within


def _subject(text: str, said: Said, groups: list[Group]) -> Group | None:
    """The earlier group that this status could be said of."""
    if not groups:
        return None
    group = groups[-1]
    if len(group.said) >= _MOST_SAID:
        return None
    end = max([group.span[1], *(earlier.span[1] for earlier in group.said[-1:])])
    if said.span[0] - end > _REACH:
        return None
    gap = text[end : said.span[0]]
    if gap.count(")") > gap.count("(") and group.within:
        group, gap = group.within, gap.rpartition(")")[2]
    if text[said.span[0] : said.span[1]].endswith(_NOUN_ENDINGS):
        return group if gap in ("の", "", "目の") and not group.statuses else None
    if compiled(r" ?[:=]|[はの]?(?:なし|あり|多数|複数|数名|の?有無)").match(text, said.span[1]):
        return None
    if compiled(r"(?:いずれも|全員|とも|共に|すべて|全て)[がは、 ]?$").search(gap):
        return group
    if compiled(r"[\n。]").search(gap):
        return (
            group if compiled(r"(?:搬送先|病院|その後)").search(gap) and "\n" not in gap else None
        )
    if group.statuses and compiled(r"[ 、][^ 、]{1,20}[がはも]$").search(gap):
        return None  # It has a subject of its own: 「軽症2名 住民は避難」.
    apart = compiled("[ 、]").search(gap)
    if apart and compiled(rf"(?:{SOME_PEOPLE})ら?$").search(gap):
        return None
    if apart and group.statuses and said.status in _NEVER_SAID_LATER:
        return None
    return group if gap.count(" ") + gap.count("、") <= 2 else None


def _labelled(text: str, tokens: list[Group | Said], index: int) -> Group | None:
    """The next group, if this status could be its label."""
    following = tokens[index + 1] if index + 1 < len(tokens) else None
    if not isinstance(following, Group):
        return None
    start, end = tokens[index].span[1], following.span[0]
    return following if compiled(_BEFORE_COUNT).fullmatch(text, start, end) else None


def _ends_its_own_phrase(text: str, said: Said, later: list[Group | Said]) -> bool:
    """In 「住民は避難 1名搬送」 it is not one person who got out."""
    right = text[said.span[1] : later[0].span[0]]
    if " " not in right or ":" in right or text.endswith(_NOUN_ENDINGS, *said.span):
        return False
    own_verb = (
        isinstance(later[-1], Said) and text[later[0].span[1] : later[-1].span[0]] in "がをは"
    )
    return own_verb and (said.status in _DEEDS or text.endswith(tuple("がはも員"), 0, said.span[0]))


def _is_label(text: str, tokens: list[Group | Said], index: int, previous: Group) -> bool:
    """For a status between two counts, whether it goes with the later one."""
    said, following = tokens[index], tokens[index + 1]
    assert isinstance(following, Group)
    left = text[tokens[index - 1].span[1] : said.span[0]]
    right = text[said.span[1] : following.span[0]]
    if "うち" in right and not right.startswith("の"):
        return False
    if "(" in right or left.endswith(("が", "は", "を", "も", "に", "へ", "で")):
        return left.endswith("うち") or (not right and not following.described and "が" not in left)
    apart_left, apart_right = bool(compiled("[ 、,(/]|うち").search(left)), " " in right
    if apart_left and not apart_right:
        return True
    if apart_right and not apart_left and not previous.statuses and not previous.described:
        return False
    if following.described and apart_right and (not apart_left or not previous.statuses):
        return False
    if previous.statuses and apart_left == apart_right:
        return True
    return _chain_ends_in_count(text, tokens, index + 1)


def _chain_ends_in_count(text: str, tokens: list[Group | Said], index: int) -> bool:
    """「2名 死亡 3名 負傷」 ends in a status, so each status follows its count."""
    for step in range(index, min(index + 12, len(tokens) - 1)):
        this, following = tokens[step], tokens[step + 1]
        gap = text[this.span[1] : following.span[0]]
        if type(this) is type(following) or len(gap) > 3 or gap.strip(" がはをの:"):
            return isinstance(this, Group)
        if isinstance(following, Said) and text.endswith(_NOUN_ENDINGS, *following.span):
            return True
    return isinstance(tokens[min(index + 12, len(tokens) - 1)], Group)


def _share_in_lists(text: str, groups: list[Group]) -> None:
    """「男性2名と女性1名が死亡」 and 「死者 男性1名、女性2名」 say one thing of both."""
    joint = rf"(?:\([^()]{{1,12}}\))?(?:[と、・,や ]|及び|および){{0,2}}(?:{_AGE}|の|\d{{1,3}}階で|{SOME_PEOPLE}){{0,3}}"
    pairs = [
        (first, second)
        for first, second in zip(groups, groups[1:], strict=False)
        if second.described
        and first.described
        and compiled(joint).fullmatch(text, first.span[1], second.span[0])
    ]
    for first, second in pairs:
        if first.label and not first.said and not second.statuses:
            second.label = first.label
    for first, second in reversed(pairs):
        if (
            not first.statuses
            and not second.label
            and " " not in text[first.span[1] : second.span[0]]
        ):
            first.said = second.said
