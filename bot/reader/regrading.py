"""Buildings that move from one degree of damage to another: 「床下のうち2棟は床上に変更」."""

import re
from itertools import pairwise

from bot.reader.scan import Scan
from incidents.catalogue import CATALOGUE

Label = tuple[re.Match[str], tuple[str, ...]]
"""The words that name a figure, and the facts that they can give."""


def read_regrading(scan: Scan, labels: list[Label]) -> None:
    for (old, (source, *_)), (new, (target, *_)) in pairwise(labels):
        moved = scan.after(old.end(), r"(?:の?うち|の)?(\d{1,6})[棟軒戸][はがを]")
        if (
            moved
            and moved.end() == new.start()
            and scan.after(new.end(), "[にへと]")
            and source != target
            and CATALOGUE[source].unit == CATALOGUE[target].unit == "棟"
            and scan.number(source) >= (count := int(moved[1]))
        ):
            scan.put(source, scan.number(source) - count, (old.start(), new.end()))
            scan.put(target, scan.number(target) + count)
