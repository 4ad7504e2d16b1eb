"""What the officers typed, held against what the desks got. Each check yields its violations."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from benchmarks.faults.desks import Mail, printed_on
from benchmarks.faults.script import Said, Typed


def not_stored_once(confirmed: Sequence[Typed], stored: Iterable[Said]) -> Iterator[str]:
    wanted, found = Counter(typed.said for typed in confirmed), Counter(stored)
    yield from (f"confirmed, but not stored: {said!r}" for said in wanted - found)
    yield from (f"stored, but not confirmed: {said!r}" for said in found - wanted)


def undelivered(confirmed: Sequence[Typed], mails: Sequence[Mail]) -> Iterator[str]:
    arrived = {(mail.desk, mail.said.place, mail.said.number) for mail in mails}
    for typed in confirmed:
        for desk in typed.desks:
            if (desk, typed.said.place, typed.said.number) not in arrived:
                yield f"{typed.said} never reached {desk}"


def not_as_typed(typed: Sequence[Typed], mails: Sequence[Mail]) -> Iterator[str]:
    owed = {(desk, one.said): one for one in typed for desk in one.desks}
    for mail in mails:
        if (source := owed.get((mail.desk, mail.said))) is None:
            yield f"{mail.desk} got what nobody typed for it: {mail.said!r}"
        elif mail.said.number == 1 and mail.direct != source.direct:
            yield f"{mail.said} reached {mail.desk} {'as' if mail.direct else 'not as'} 直接即報"
        elif len(mail.pdfs) != 1 or not mail.pdfs[0].rstrip().endswith(b"%%EOF"):
            yield f"{mail.said} reached {mail.desk} without one whole PDF"


def misprinted(mails: Iterable[Mail]) -> Iterator[str]:
    for mail in mails:
        said, printed = mail.said, "".join(map(printed_on, mail.pdfs))
        wanted = [said.place, f"第{said.number}報"]
        if figures := said.figures:
            wanted += [f"{figures.dead}人", f"{figures.injured}人", f"{figures.burned_floor_m2}㎡"]
        if absent := [words for words in wanted if words not in printed]:
            yield f"the form of {said} lacks {', '.join(absent)}"


def out_of_order(mails: Sequence[Mail]) -> Iterator[str]:
    """Not even a repeat may come after a later 報."""
    threads = defaultdict(list)
    for mail in mails:
        threads[mail.desk, mail.said.place].append(mail.said.number)
    for (desk, place), numbers in threads.items():
        if any(later < earlier for earlier, later in pairwise(numbers)):
            yield f"{desk} got {place} in the order {numbers}"


def wrongly_repeated(
    mails: Sequence[Mail], unknowns: Mapping[tuple[str, Said], int]
) -> Iterator[str]:
    """`unknowns` counts the `unknown` outcomes on record, by address and 報."""
    copies = defaultdict(list)
    for mail in mails:
        copies[mail.desk, mail.said].append(mail)
    for (desk, said), same in copies.items():
        if len(same) - 1 > (excused := unknowns.get((desk, said), 0)):
            yield f"{desk} got {said} {len(same)} times, after {excused} unknown outcomes"
        if len({(mail.message_id, mail.pdfs) for mail in same}) > 1:
            yield f"{desk} got {said} again with another Message-ID or form"
    # A mail client would hide the second of two different mails with one id.
    for message_id, count in Counter(same[0].message_id for same in copies.values()).items():
        if count > 1 or not message_id:
            yield f"{count} different mails have the Message-ID {message_id!r}"
