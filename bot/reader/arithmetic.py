"""Whether a count of people is an addition (「さらに1名」), a fall or a total (「計3名」)."""

from bot.reader.groups import Group
from bot.reader.mentions import Mention
from bot.reader.patterns import compiled
from bot.reader.people_words import HURT
from bot.reader.scan import Scan

_WORDS_BETWEEN = r"[^\n。、\d]{0,12}"
_MORE = (
    rf"(さらに|新た[にな]|追加で?|もう|あと|加えて|別に|プラス"
    rf"|\+)、?{_WORDS_BETWEEN}(?:\d{{1,3}}[階歳代]{_WORDS_BETWEEN})?"
)
_MORE_AFTER = r"[をがの ]?(追加|増(?!援|隊)[加え]?)"
_FEWER_AFTER = r"[をがの ]?(減少?)"
_TOTAL = r"(合?計|合わせて|全部で|総数|累計)[^\n。、\d]{0,6}"


def mark_arithmetic(scan: Scan, mention: Mention) -> None:
    start, end = mention.group.span[0], mention.extent[1]
    total = scan.before(start, _TOTAL) or scan.after(mention.group.span[1], "(目)の")
    fewer = scan.after(end, _FEWER_AFTER)
    more = scan.before(start, _MORE) or scan.after(end, _MORE_AFTER)
    if not more and scan.after(mention.group.span[1], "も[^\\n。、]{0,4}(?:遺体|死亡|亡くな)"):
        more = scan.before(start, "(残[るり])の?")
    if more and scan.after(mention.group.span[1], "に(?:な[っり]|増)"):
        more = None  # 「さらに増えて5名になった」
    mention.spans += [mark.span(1) for mark in (total, fewer, more) if mark]
    mention.total, mention.more = bool(total), bool(more or fewer) and not total
    mention.count *= -1 if fewer and not total else 1


def continues_list(scan: Scan, first: Group, second: Group) -> bool:
    """The さらに of 「さらに重症1名、軽症1名」 and 「さらに1名死亡、2名負傷」 is said of both."""
    if not first.statuses or not second.statuses:
        return False
    end = max(first.span[1], *(said.span[1] for said in first.statuses))
    start = min(second.span[0], *(said.span[0] for said in second.statuses))
    graded = all(group.statuses[0].status in HURT[1:] for group in (first, second))
    alike = graded or not (first.label or second.label)
    return alike and bool(compiled("し?[、 と・,]{0,2}").fullmatch(scan.text, end, start))
