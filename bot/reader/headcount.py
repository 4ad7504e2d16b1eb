"""Sets each count of people from its mentions and from what was known."""

from bot.reader.casualties import CONDITIONS, HURT, SEVERITIES, Mention, Mentions, mentions_of
from bot.reader.people import find_people
from bot.reader.reading import Option
from bot.reader.scan import Scan
from bot.reader.severity import ask_scale, other_scale
from bot.reader.uncounted import read_uncounted
from incidents.catalogue import CATALOGUE
from incidents.facts import Fact
from incidents.terms import Form
from incidents.totals import with_totals

_KEYS = {"unconfirmed": "missing", "safe": "", "casualties": ""}
_BARE_CANDIDATES = ("dead", "cardiac_arrest", "missing", "injured", "rescue_targets", "rescued")


class Headcount:
    def __init__(self, scan: Scan) -> None:
        self.scan = scan
        self.known = with_totals(scan.known)
        self.groups, self.loose = find_people(scan.text)
        self.mentions: Mentions = mentions_of(scan, self.groups)
        self.stated: set[str] = set()
        """Counts that the message gives outright, which no addition or move then alters."""

    def settle(self, form: Form | None) -> None:
        by_key: dict[str, list[Mention]] = {}
        for status, mentions in self.mentions.by_status.items():
            by_key.setdefault(_KEYS.get(status, status), []).extend(mentions)
        strays = {key: by_key.pop(key) for key in other_scale(form) if key in by_key}
        for key, mentions in by_key.items():
            if key:
                self._state(key, [m for m in mentions if not m.more and not m.source])
        for key, mentions in by_key.items():
            for mention in mentions:
                if mention.more or mention.source:
                    self._shift(key, mention)
        for key, mentions in strays.items():
            self._count_strays(key, mentions)
        self._add_disjoint_injured(by_key)
        self._split_casualties()
        if form in (Form.ACCIDENT, Form.RESCUE):
            self._read_carried()
        for mention in self.mentions.bare:
            self._place_bare(mention)
        self._derive()
        read_uncounted(self.scan, [*self.loose, *self.mentions.denied])

    def _now(self, key: str) -> int:
        if key == "injured" and self.scan.value(key) is None:
            return int(with_totals(self.scan.known.updated(self.scan.changes)).number(key) or 0)
        return int(self.scan.number(key))

    def _set(self, key: str, count: int, *mentions: Mention) -> None:
        self.scan.changes.pop(key, None)
        spans = [span for mention in mentions for span in mention.spans]
        self.scan.put(key, max(0, count), *spans, suspected=any(m.suspected for m in mentions))
        for mention in mentions:
            if mention.group.up_to:
                self.scan.kept.append(mention.group.span)

    def _state(self, key: str, mentions: list[Mention]) -> None:
        if not mentions or key in self.scan.changes:
            return
        totals = [m for m in mentions if m.total]
        plain = totals[-1:] or [m for m in mentions if not _is_told_apart(key, m)]
        described = 0 if totals else sum(m.count for m in _distinct(self.scan, key, mentions))
        count = max(described, *(m.count for m in plain), 0)
        earlier = int(self.known.number(key) or 0)
        is_figure = bool(totals) or any(m.labelled or m.group.within for m in plain)
        restated = len({m.count for m in plain}) == 1 and len({m.labelled for m in plain}) == 2
        if len(plain) > 1 and not restated and count:
            self._ask_sum(key, plain[-1], count, sum(m.count for m in plain), "同じ人を含む")
        elif earlier and not is_figure and not (mentions[0].labelled and count > earlier):
            if count <= earlier or not plain:
                self._ask_sum(
                    key, mentions[0], max(count, earlier), earlier + count, "報告済みの人"
                )
                count = max(count, earlier)
            else:
                self.scan.tell(
                    f"{CATALOGUE[key].label}を{earlier}人から{count}人にしました。"
                    f"{count}人増えたのであれば「{CATALOGUE[key].label} 計{earlier + count}名」と送ってください。"
                )
        elif (loose := mentions[0].group).up_to:
            options = (Option(f"{n}人(見込み)", {key: Fact(n, True)}) for n in (count, loose.up_to))
            self.scan.ask(loose.span, f"{CATALOGUE[key].label}は何人と報告しますか。", *options)
            count = loose.up_to if loose.up_to - count < 5 else count
        self._set(key, count, *mentions)
        if is_figure:
            self.stated.add(key)

    def _ask_sum(self, key: str, mention: Mention, same: int, added: int, same_label: str) -> None:
        span = (min(s[0] for s in mention.spans), max(s[1] for s in mention.spans))
        more = {key: Fact(added)}
        if key in HURT[1:] and (injured := self.scan.known.number("injured")):
            more["injured"] = Fact(int(injured) + added - same)
        self.scan.ask(
            span,
            f"「{self.scan.typed(span)}」を含めて、{CATALOGUE[key].label}は合計何人ですか。",
            Option(f"{same_label}(計{same}人)", {key: Fact(same)}),
            Option(f"別の人(計{added}人)", more),
        )

    def _shift(self, key: str, mention: Mention) -> None:
        """An addition, or a move from one count to another."""
        source = _KEYS.get(mention.source or "", mention.source)
        hurt_before = self._now("injured")
        if key and not (key in self.stated and self._summed_up(key, mention)):
            self._set(key, self._now(key) + mention.count, mention)
        for span in mention.spans:
            self.scan.use(span)
        left = self._now(source) if source else 0
        if source and left and not self._summed_up(source, mention):
            if left < mention.count:
                self.scan.tell(
                    f"{CATALOGUE[source].label}は{left}人と記録されていました。0人にしました。"
                )
            self.scan.changes[source] = Fact(max(0, left - mention.count))
        change = mention.count * ((key in HURT) - (source in HURT))
        keeps_own_total = self.scan.value("injured") is not None
        if change and keeps_own_total and "injured" not in (key, source):
            if "injured" not in self.stated or not self._summed_up("injured", mention):
                self.scan.changes["injured"] = Fact(max(0, hurt_before + change))

    def _summed_up(self, key: str, mention: Mention) -> bool:
        """Whether the message's own figure for a count already takes this change in."""
        figures = [
            m
            for status, mentions in self.mentions.by_status.items()
            if _KEYS.get(status, status) == key
            for m in mentions[:20]
            if not m.more and not m.source
        ]
        if any(m.group is mention.group.within for m in figures):
            return False
        later = any(m.total or m.group.span > mention.group.span for m in figures)
        return later or bool(figures and (mention.source or key == "injured") and self.scan.known)

    def _count_strays(self, key: str, mentions: list[Mention]) -> None:
        """A severity on the other form's scale is counted among the injured, and asked about."""
        count = sum(m.count for m in mentions)
        for mention in mentions:
            if mention.source:
                self._shift("injured", mention)
        fresh = sum(m.count for m in mentions if not m.source)
        if (
            "injured" in self.stated
            or any(m.group.within for m in mentions)
            and self._now("injured")
        ):
            total = self._now("injured")
        elif any(m.more for m in mentions) or not self.known.number("injured"):
            total = self._now("injured") + fresh
        else:
            total = max(self._now("injured"), fresh)
        self._set("injured", max(total, count), *mentions)
        ask_scale(self.scan, key, count, mentions[0].spans, adds=any(m.more for m in mentions))

    def _add_disjoint_injured(self, by_key: dict[str, list[Mention]]) -> None:
        """In 「1人が重症、2人がけが」 the two are other people than the one."""
        plain = by_key.get("injured", [])
        if not plain or "injured" in self.stated or self.known.number("injured"):
            return
        groups = {id(m.group) for m in plain}
        graded = [
            m
            for key in SEVERITIES
            for m in by_key.get(key, [])
            if id(m.group) not in groups and not m.group.within and not m.more
        ]
        count = self._now("injured")
        apart = [
            m
            for m in graded
            if m.group.span < plain[0].group.span
            or (m.group.described and m.group.counted and plain[0].group.described)
        ]
        if sum(m.count for m in graded) > count:
            apart = graded
        if apart:
            self._set("injured", count + sum(m.count for m in apart), *plain)

    def _split_casualties(self) -> None:
        """死傷者 is the dead and the injured together, and has no cell of its own."""
        for mention in self.mentions.by_status.get("casualties", [])[:1]:
            rest = mention.count - self._now("dead")
            if not mention.count:
                self._set("dead", 0, mention)
                self._set("injured", 0, mention)
            elif rest == self._now("injured"):
                self.scan.credit("injured", *mention.spans)
            elif rest > 0 and "injured" not in self.stated:
                mention.suspected |= self.scan.value("dead") is None
                self._set("injured", rest, mention)
                if self.scan.value("dead") is None:
                    self.scan.kept.append(mention.group.span)
                    self.scan.tell(
                        "死傷者の内訳が不明のため、負傷者(おそれ)としました。死者数を教えてください。"
                    )

    def _read_carried(self) -> None:
        for mention in self.mentions.bracketed:
            whole = mention.group.within
            status = whole.label.status if whole and whole.label else ""
            key = "transported" if status == "injured" else f"{status}_transported"
            if key in CATALOGUE:
                self.scan.put(key, mention.count, *mention.spans)

    def _place_bare(self, mention: Mention) -> None:
        if self.mentions.by_status or len(self.mentions.bare) > 2:
            return
        open_counts = [key for key in _BARE_CANDIDATES if self.known.number(key)]
        outcomes = {
            key: mention.count + (self._now(key) if mention.more else 0) for key in open_counts
        }
        if len(outcomes) == 1:
            self._set(*next(iter(outcomes.items())), mention)
        elif outcomes:
            options = (
                Option(f"{CATALOGUE[key].label}(計{max(0, count)}人)", {key: Fact(max(0, count))})
                for key, count in outcomes.items()
            )
            self.scan.ask(mention.group.span, "どの人数のことですか。", *options)

    def _derive(self) -> None:
        scan, by_status = self.scan, self.mentions.by_status
        if by_status.get("unconfirmed") and scan.number("missing"):
            scan.put("missing_unconfirmed", True)
        elif "missing" in scan.changes and scan.known.flag("missing_unconfirmed"):
            if by_status.get("missing") or not scan.number("missing"):
                scan.put("missing_unconfirmed", False)
        unaccounted = scan.number("missing") or scan.number("left_behind")
        if unaccounted and by_status.get("dead") and scan.mentions("遺体 焼死体 身元不明"):
            moved = all(mention.source for mention in by_status["dead"])
            if not moved and "missing" in scan.changes or "left_behind" in scan.changes:
                scan.put("bodies_may_be_missing", True)
        rise = self._now("rescued") - int(scan.known.number("rescued") or 0)
        if rise > 0 and scan.known.number("awaiting_rescue"):
            scan.put("awaiting_rescue", max(0, self._now("awaiting_rescue") - rise))
        if scan.changes.get("related_dead") and scan.value("dead") is None:
            scan.tell("災害関連死者は死者の内数です。死者の合計も教えてください。")
        self._ask_who_died()

    def _ask_who_died(self) -> None:
        """A new death may be someone who is still counted as in arrest or missing."""
        scan = self.scan
        deaths = [m for m in self.mentions.by_status.get("dead", []) if not m.source]
        rise = self._now("dead") - int(scan.known.number("dead") or 0)
        waiting = [
            key
            for key in ("cardiac_arrest", "missing", "left_behind")
            if scan.known.number(key) and key not in scan.changes
        ]
        if deaths and rise > 0 and waiting:
            options = (
                Option(f"{CATALOGUE[key].label}の人", {key: Fact(max(0, self._now(key) - rise))})
                for key in waiting
            )
            question = f"亡くなった{rise}人は、これまでどの区分に数えていた人ですか。"
            scan.ask(deaths[0].group.span, question, *options, Option("別の人", {}))


def _is_told_apart(key: str, mention: Mention) -> bool:
    """Whether the message says which people these are, so that they add to the others."""
    graded = any(said.status in CONDITIONS for said in mention.group.statuses)
    return mention.group.described or (graded and key in ("transported", "rescued"))


def _distinct(scan: Scan, key: str, mentions: list[Mention]) -> list[Mention]:
    """The described people, less those who are only referred to again: 「…。男性は」."""
    described = [m for m in mentions if _is_told_apart(key, m)]
    return [
        m
        for m in described
        if m is described[0]
        or m.group.counted
        or not scan.before(m.group.span[0], "。[^、]{0,8}")
        or scan.text[m.group.span[0]].isdecimal()
    ]
