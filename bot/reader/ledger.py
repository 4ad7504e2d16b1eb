"""Applies what a message says of each count of people to what was known."""

from dataclasses import replace

from bot.reader.mentions import Mention, Mentions
from bot.reader.people_words import CONDITIONS, HURT
from bot.reader.qualifiers import heading_over, is_later, part_before
from bot.reader.reading import Option
from bot.reader.scan import Scan
from incidents.catalogue import CATALOGUE
from incidents.facts import Fact
from incidents.totals import with_totals

_NARROW_RANGE = 4
_NEAREST = {"serious": "badly_wounded", "minor": "lightly_wounded"}
_NEAREST |= {other: key for key, other in _NEAREST.items()}


class Ledger:
    def __init__(self, scan: Scan, mentions: Mentions) -> None:
        self.scan = scan
        self.known = with_totals(scan.known)
        self.stated: set[str] = set()
        """Counts that the message gives outright: 「死者2名」, 「計3名」."""
        self._figures = {
            key: [m for m in of_key if not m.shifts] for key, of_key in mentions.by_key.items()
        }

    def count(self, key: str) -> int:
        """A count as it stands, with the total of the injured worked out if it was never given."""
        scan = self.scan
        if key == "injured" and scan.value(key) is None:
            return int(with_totals(scan.known.updated(scan.changes)).number(key) or 0)
        return int(scan.number(key))

    def set(self, key: str, count: int, *mentions: Mention) -> None:
        self.scan.changes.pop(key, None)
        spans = [span for mention in mentions for span in mention.spans]
        self.scan.put(key, max(0, count), *spans, suspected=any(m.suspected for m in mentions))
        self.scan.kept += [m.group.span for m in mentions if m.group.up_to]

    def state(self, key: str) -> None:
        """Set a count from the mentions that give it, as opposed to those that change it."""
        mentions = self._figures[key]
        if not mentions or key in self.scan.changes:
            return
        mentions = self._latest(mentions)
        totals = [m for m in mentions if m.total] or self._summed_by_place(mentions)
        plain = totals[-1:] or [m for m in mentions if not _is_told_apart(key, m)]
        told_apart = 0 if totals else sum(m.count for m in self._told_apart(key, mentions))
        count = max([told_apart, *(m.count for m in plain)])
        earlier = int(self.known.number(key) or 0)
        is_figure = bool(totals) or any(m.labelled or m.group.within for m in plain)
        restated = len({m.count for m in plain}) == 1 and len({m.labelled for m in plain}) == 2
        if len(plain) > 1 and count and not restated:
            self._ask_sum(key, plain[-1], count, sum(m.count for m in plain), "同じ人を含む")
        elif earlier and not is_figure and not (mentions[0].labelled and count > earlier):
            count = self._beside_earlier(key, mentions[0], count, earlier, is_plain=bool(plain))
        elif mentions[0].group.up_to:
            count = self._within_range(key, mentions[0], count)
        self.set(key, count, *mentions)
        if is_figure:
            self.stated.add(key)

    def _latest(self, mentions: list[Mention]) -> list[Mention]:
        """「10時時点で負傷者2名、12時時点で負傷者5名」 is five."""
        last = mentions[-1]
        as_of = last.labelled and is_later(self.scan, last.extent[0], last.group.span[0])
        return [last] if as_of else mentions

    def _summed_by_place(self, mentions: list[Mention]) -> list[Mention]:
        """「1階で死者1名、2階で死者2名」 is three, as if the total had been given."""
        if len(mentions) < 2 or not all(m.labelled and not m.group.within for m in mentions):
            return []
        parts = {part_before(self.scan, m.group.span[0], m.extent[0]) for m in mentions}
        headings = {heading_over(self.scan, m.extent[0]) for m in mentions}
        if all(len(places - {None}) < len(mentions) for places in (parts, headings)):
            return []
        return [replace(mentions[-1], count=sum(m.count for m in mentions))]

    def shift(self, key: str, mention: Mention) -> None:
        """An addition, or a move from one count to another. `key` is empty for the unharmed."""
        source, hurt_before = mention.source, self.count("injured")
        if source and not self.count(source):
            source = _NEAREST.get(source, source)  # 「重傷者」 said of someone recorded as 重症.
        if source == "rescue_targets":
            source = None  # Those to be rescued stay counted once they are out.
        if key and not (key in self.stated and self._is_summed_up(key, mention)):
            self.set(key, self.count(key) + mention.count, mention)
        for span in mention.spans:
            self.scan.use(span)
        if source and (left := self.count(source)) and not self._is_summed_up(source, mention):
            if left < mention.count:
                self.scan.tell(f"{CATALOGUE[source].label}は{left}人でしたが、0人にしました。")
            self.scan.changes[source] = Fact(max(0, left - mention.count))
        change = mention.count * ((key in HURT) - (source in HURT))
        total_follows = self.scan.value("injured") is not None and "injured" not in (key, source)
        summed_up = "injured" in self.stated and self._is_summed_up("injured", mention)
        if change and total_follows and not summed_up and not mention.within_addition:
            self.scan.changes["injured"] = Fact(max(0, hurt_before + change))

    def _is_summed_up(self, key: str, mention: Mention) -> bool:
        """Whether the message's own figure for a count already takes this change in."""
        figures = self._figures.get(key, [])[-5:]
        if any(m.group is mention.group.within for m in figures):
            return False
        if any(m.total or m.group.span > mention.group.span for m in figures):
            return True
        return bool(figures and self.scan.known and (mention.source or key == "injured"))

    def _beside_earlier(
        self, key: str, mention: Mention, count: int, earlier: int, *, is_plain: bool
    ) -> int:
        """「1名死亡」 in an update may be a new death, or one that is already counted."""
        if count <= earlier or not is_plain:
            self._ask_sum(key, mention, max(count, earlier), earlier + count, "報告済みの人")
            return max(count, earlier)
        label = CATALOGUE[key].label
        self.scan.tell(
            f"{label}を{earlier}人から{count}人にしました。"
            f"{count}人増えたのであれば「{label} 計{earlier + count}名」と送ってください。"
        )
        return count

    def _within_range(self, key: str, mention: Mention, low: int) -> int:
        high = max(low, mention.group.up_to or 0)
        options = (Option(f"{n}人(見込み)", {key: Fact(n, suspected=True)}) for n in (low, high))
        self.scan.ask(mention.group.span, f"{CATALOGUE[key].label}は何人と報告しますか。", *options)
        return high if high - low <= _NARROW_RANGE else low

    def _ask_sum(self, key: str, mention: Mention, same: int, added: int, if_same: str) -> None:
        more = {key: Fact(added)}
        if key in HURT[1:] and (injured := self.scan.known.number("injured")):
            more["injured"] = Fact(int(injured) + added - same)
        phrase = self.scan.typed(mention.extent)
        self.scan.ask(
            mention.extent,
            f"「{phrase}」を含めて、{CATALOGUE[key].label}は合計何人ですか。",
            Option(f"{if_same}(計{same}人)", {key: Fact(same)}),
            Option(f"別の人(計{added}人)", more),
        )

    def _told_apart(self, key: str, mentions: list[Mention]) -> list[Mention]:
        """Less anyone who is only referred to again: 「男性1名死亡。死亡した男性は…」."""
        apart = [m for m in mentions if _is_told_apart(key, m)]
        return [m for m in apart if m is apart[0] or not self._is_referred_to(m)]

    def _is_referred_to(self, mention: Mention) -> bool:
        start = mention.group.span[0]
        if mention.group.counted or self.scan.text[start].isdecimal():
            return False
        return bool(self.scan.before(start, "。[^、]{0,8}"))


def _is_told_apart(key: str, mention: Mention) -> bool:
    """Whether the message says which people these are, so that they add to the others."""
    graded = any(said.status in CONDITIONS for said in mention.group.statuses)
    return mention.group.described or (graded and key in ("transported", "rescued"))
