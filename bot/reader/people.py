"""Joins each status to its group of people.

A status is either the label of the count after it (「死者2名」) or is said of the count before it
(「2名死亡」). A group can have both: 「重症者1名が死亡」.
"""

from dataclasses import replace

from bot.reader.groups import AGE, REACH, Group, Said, people_tokens
from bot.reader.lists import may_be_everyone, share_in_lists
from bot.reader.patterns import compiled
from bot.reader.people_words import LOST, ONE_PERSON, SOME_PEOPLE, WHO

_BEFORE_COUNT = (
    r"(?:数|等|\(見込み?\)|\(性別・年齢\)|[ :=はがもの(→]|約|およそ|計|合計|合わせて|少なくとも"
    r"|延べ|済み?|推定|現在|現時点で|今のところ|これまでに?|すでに|既に|をしたのは|たのは|全部で|各|もう|あと"
    r"|さらに|新たに|追加|\+|うち|あり"
    r"|した|していた|となっていた|だった|中の|中だった|ていた|ている|確認|性別不明|身元不明"
    rf"|{AGE}|{SOME_PEOPLE}|ら){{0,8}}"
    r"(?:(?<=[ :は])[^\n。、 \d]{1,6}[市町村区側])?"
)
_ANY_NOUN = r"(?<=[たるい])[一-鿿ァ-ヺー]{1,5}"
_RELATIVE_CLAUSE = (
    rf"{WHO}(?:(?:{AGE}の?)?(?:人|方々?|者|の(?=は)"
    rf"|{SOME_PEOPLE}|{_ANY_NOUN})ら?[ :がはも]{{0,2}})?"
    r"(?:現在|さらに|新たに|少なくとも|合わせて)?(?:約|合?計)?"
)
_NOUN_ENDINGS = ("者", "人", "等", "人員", "被害")
_DEEDS = ("evacuees", "rescued", "safe")
_NEVER_SAID_LATER = ("evacuees", "left_behind", "stranded", "rescue_targets", "casualties")
_UNREACHED = (*LOST, "engulfed", "stranded", "rescue_targets")
_OF_SOMEONE_ELSE = rf"(?:の|し?た)(?:\d|{ONE_PERSON}|{SOME_PEOPLE})|を(?:発見|収容|搬[出送])"
_CORRECTED = r"[にへと](?:訂正|修正|変更|更新|し[まてた]|する)|から\d|→"
_ONLY_THERE = (
    r"中(?!等)|[がは]?(?:参加|出[動場]|乗[車船っ]|在[館校宅]|宿泊|入[居所]|勤務|作業|い[たるて])"
)
_MOST_SAID = 6


def find_people(text: str) -> tuple[list[Group], list[Said]]:
    """The groups, and the statuses that have no count."""
    tokens = people_tokens(text)
    groups: list[Group] = []
    loose: list[Said] = []
    for index, token in enumerate(tokens):
        if isinstance(token, Group):
            token.within = _whole(text, token, groups)
            groups.append(token)
            continue
        following = _qualified(text, tokens, index)
        token.qualifies = following is not None
        previous = None if following else _subject(text, token, groups)
        following = following or _labelled(text, tokens, index)
        if following and _ends_its_own_phrase(text, token, tokens[index + 1 : index + 3]):
            following = None
        if following and (not previous or _is_label(text, tokens, index, previous)):
            following.label = token
            if (
                token.qualifies
                and loose
                and text[loose[-1].span[1] : token.span[0]] in ("で", "して")
            ):
                following.label, following.said = (
                    loose.pop(),
                    [token],
                )  # 「心肺停止で搬送された2名」
            groups += _each(text, token, following, loose)
        elif previous:
            previous.said.append(token)
        else:
            loose.append(token)
    share_in_lists(text, groups)
    return groups, loose


def _each(text: str, label: Said, group: Group, loose: list[Said]) -> list[Group]:
    """「重症・中等症各1名」 is a group for each status in the list."""
    others, start = [], label.span[0]
    while "各" in group.lead and loose and text[loose[-1].span[1] : start] in ("・", "、", "と"):
        start = loose[-1].span[0]
        others.append(replace(group, label=loose.pop(), said=[]))
    return others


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
    return None if compiled("[\n。]|ほか|他|別|者は合?計").search(gap) else last.within


def _subject(text: str, said: Said, groups: list[Group]) -> Group | None:
    """The earlier group that this status could be said of."""
    if not groups:
        return None
    group = groups[-1]
    if len(group.said) >= _MOST_SAID:
        return None
    end = max([group.span[1], *(earlier.span[1] for earlier in group.said[-1:])])
    if said.span[0] - end > REACH:
        return None
    gap = text[end : said.span[0]]
    if gap.count(")") > gap.count("(") and group.within:
        group, gap = group.within, gap.rpartition(")")[2]
    if text[said.span[0] : said.span[1]].endswith(_NOUN_ENDINGS):
        return group if gap in ("の", "", "目の") and not group.statuses else None
    if compiled(r" ?[:=]|[はの]?(?:なし|あり|多数|複数|数名|の?有無)").match(text, said.span[1]):
        return None
    if gap.endswith("が") and compiled(_OF_SOMEONE_ELSE).match(text, said.span[1]):
        return None  # 「救急隊員が心肺停止の男性を搬送」
    if compiled(r"(?:いずれも|全員|とも|共に|すべて|全て)[がは、 ]?$").search(gap):
        return group
    if compiled(r"[\n。]").search(gap):
        return (
            group if compiled(r"(?:搬送先|病院|その後)").search(gap) and "\n" not in gap else None
        )
    if group.statuses and compiled(r"[ 、][^ 、]{1,20}[がはも]$").search(gap):
        return None  # It has a subject of its own: 「軽症2名 住民は避難」.
    apart = compiled("[ 、/]|^・").search(gap)
    if apart and compiled(rf"(?:{SOME_PEOPLE})ら?$").search(gap):
        return None
    if apart and group.statuses and not _can_follow(group, said):
        return None
    return group if gap.count(" ") + gap.count("、") <= 2 else None


def _can_follow(group: Group, said: Said) -> bool:
    """Whether a count that has its status can take this one too, from another phrase."""
    if said.status in ("missing", "unconfirmed"):
        return all(earlier.status in _UNREACHED for earlier in group.statuses)
    return said.status not in _NEVER_SAID_LATER


def _next_group(text: str, tokens: list[Group | Said], index: int) -> Group | None:
    following = tokens[index + 1] if index + 1 < len(tokens) else None
    relatives = compiled("の(?:ご?[家遺親]族|保護者)").match(text, tokens[index].span[1])
    of_others = relatives and text.endswith(_NOUN_ENDINGS, *tokens[index].span)
    return following if isinstance(following, Group) and not of_others else None


def _qualified(text: str, tokens: list[Group | Said], index: int) -> Group | None:
    """The count that this status describes as a relative clause: 「逃げ遅れた人8名」."""
    following = _next_group(text, tokens, index)
    if following is None or not following.counted or not following.has_unit:
        return None
    clause = compiled(_RELATIVE_CLAUSE).fullmatch(text, tokens[index].span[1], following.span[0])
    return following if clause and clause[0] != "の" else None


def _labelled(text: str, tokens: list[Group | Said], index: int) -> Group | None:
    """The next group, if this status could be its label."""
    following = _next_group(text, tokens, index)
    if following is None:
        return None
    start, end = tokens[index].span[1], following.span[0]
    if text[start:end] == "を" and compiled(_CORRECTED).match(text, following.span[1]):
        return following
    return following if compiled(_BEFORE_COUNT).fullmatch(text, start, end) else None


def _ends_its_own_phrase(text: str, said: Said, later: list[Group | Said]) -> bool:
    """In 「住民は避難 1名搬送」 it is not one person who got out."""
    group = later[0]
    assert isinstance(group, Group)
    right = text[said.span[1] : group.span[0]]
    if "あり " in right:
        return may_be_everyone(group) or bool(
            compiled("[がをはとも一-鿿]").match(text, group.span[1])
        )
    if " " not in right or ":" in right or text.endswith(_NOUN_ENDINGS, *said.span):
        return False
    if compiled(_ONLY_THERE).match(text, group.span[1]):
        return True
    own_verb = isinstance(later[-1], Said) and text[group.span[1] : later[-1].span[0]] in "がをは"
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
    apart_left, apart_right = bool(compiled("[ 、,(/・]|うち").search(left)), " " in right
    if apart_left and not apart_right:
        return True
    if apart_right and not previous.statuses and _opens_a_phrase(text, tokens, index + 1):
        return False
    if apart_right and not apart_left and not previous.statuses and not previous.described:
        return False
    ungraded = all(one.status == "injured" for one in previous.statuses)
    if following.described and apart_right and (not apart_left or not previous.statuses):
        return False
    if following.described and previous.described and apart_right and ungraded:
        return False
    if previous.statuses and apart_left == apart_right:
        return True
    return _chain_ends_in_count(text, tokens, index + 1)


def _opens_a_phrase(text: str, tokens: list[Group | Said], index: int) -> bool:
    """A count with a verb of its own, 「4人が重体」, is no part of the chain before it."""
    return isinstance(tokens[index], Group) and text.startswith(
        tuple("がをと"), tokens[index].span[1]
    )


def _chain_ends_in_count(text: str, tokens: list[Group | Said], index: int) -> bool:
    """「2名 死亡 3名 負傷」 ends in a status, so each status follows its count."""
    for step in range(index, min(index + 12, len(tokens) - 1)):
        this, following = tokens[step], tokens[step + 1]
        gap = text[this.span[1] : following.span[0]]
        if _opens_a_phrase(text, tokens, step + 1):
            return isinstance(this, Group)
        if type(this) is type(following) or len(gap) > 3 or gap.strip(" がはをの:"):
            return isinstance(this, Group)
        if isinstance(following, Said) and text.endswith(_NOUN_ENDINGS, *following.span):
            return True
    return isinstance(tokens[min(index + 12, len(tokens) - 1)], Group)
