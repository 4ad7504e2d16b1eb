"""`sokuho check`, from starting the process to its exit."""

import json
import time
from statistics import median
from typing import Any

from benchmarks.rig.processes import Installation
from benchmarks.rig.waiting import TrialFailed


def check_times(site: Installation, runs: int) -> dict[str, Any]:
    times = []
    for _ in range(runs):
        began = time.monotonic()
        printed = site.run("check", "中央1丁目の住宅で火災 死者3名 焼損面積120㎡", "--json")
        times.append(round(time.monotonic() - began, 3))
        if "2-1(1)ア" not in json.loads(printed)["clauses"]:
            raise TrialFailed(f"sokuho check missed the clause: {printed}")
    return {"median_s": median(times), "times_s": times}
