"""Ingests JMA's own telegrams against a national directory, through the installed command.

usage: jma_trial.py DIR, where DIR/data holds jma/*.xml, municipalities.csv and
tsunami_area_prefectures.csv.

The expected obligations are worked out without the product's code, and by another road: from each
telegram's headline, by the warnings' names, with wards looked up in the table of municipalities.
The product reads the body, by codes.
"""

import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

SOKUHO = Path(sys.executable).with_name("sokuho")
MODES = {"通常": "live", "訓練": "drill", "試験": "test"}
DIRECT = ("震度5強", "震度6弱", "震度6強", "震度7")
# Applied in this order to one database; every other file gets a fresh one.
SEQUELS = {
    "VXSE53_6upper_unreceived_iwate_2008.xml": ("VXSE53_cancel_iwate_2008.xml", "dismissed"),
    "VTSE41_major_noto_20240101.xml": ("VTSE41_lifted_noto_20240102.xml", "eased"),
    "VTSE41_advisory_20220918.xml": ("VTSE41_lifted_20220918.xml", "eased"),
}
LARGEST, LARGEST_SECONDS = "VXSE53_7_tohoku_2011.xml", 5


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


class Country:
    def __init__(self, data):
        self.places = rows(data / "municipalities.csv")
        self.coasts = rows(data / "tsunami_area_prefectures.csv")
        self.towns = {
            place["code"][:5]: place["parent_code"] if place["type"] == "ward" else place["code"]
            for place in self.places
        }

    def write_directory(self, path):
        """No list of coastal towns is at hand, so each coast is given to its prefectures."""
        with path.open("w", encoding="utf-8", newline="") as file:
            out = csv.writer(file)
            out.writerow(["id", "kind", "name", "parent", "email", "tsunami_areas"])
            out.writerow(["fdma", "fdma", "消防庁", "", "fdma@example.org", ""])
            for place in self.places:
                code, name = place["code"], place["name"]
                if place["type"] == "prefecture":
                    coasts = " ".join(c["area_code"] for c in self.coasts if c["pref_code"] == code)
                    out.writerow([code, "prefecture", name, "", f"{code}@example.org", coasts])
                elif place["type"] != "ward":
                    out.writerow([code, "municipality", name, place["pref_code"], "", ""])

    def expected(self, report):
        """Each obliged organisation's (direct, suspected), and the unknown area codes."""
        found, unknown = {}, set()
        for kind, code in announcements(report):
            if len(code) == 3:
                # A headline may give one combined code for all of a prefecture's coasts.
                orgs = [
                    coast["pref_code"]
                    for coast in self.coasts
                    if code == coast["area_code"] or coast["basis"].endswith(f"_{code}")
                ]
            else:
                orgs = [self.towns[code[:5]]] if code[:5] in self.towns else []
            if not orgs:
                unknown.add(code)
            for org in orgs:
                direct, suspected = found.get(org, (False, True))
                found[org] = (direct or kind in DIRECT, suspected and "未入電" in kind)
        return found, unknown


def announcements(report):
    for block in report.iterfind("{*}Head/{*}Headline/{*}Information"):
        level = unicodedata.normalize("NFKC", block.get("type"))
        if not level.endswith(("(市町村等)", "(対象市町村等)", "津波予報領域表現")):
            continue
        for item in block:
            for name in item.iterfind("{*}Kind/{*}Name"):
                kind = unicodedata.normalize("NFKC", name.text.strip())
                named = kind in (*DIRECT, "噴火警報", "火口周辺警報") or kind.startswith("震度5弱")
                if named or kind.endswith(("特別警報", "津波警報", "津波注意報")):
                    for code in item.iterfind("{*}Areas/{*}Area/{*}Code"):
                        yield kind, code.text.strip()
    # Beside a warning, a tsunami headline leaves out the advisories.
    for item in report.iterfind("{*}Body/{*}Tsunami/{*}Forecast/{*}Item"):
        if item.findtext("{*}Category/{*}Kind/{*}Name") == "津波注意報":
            yield "津波注意報", item.findtext("{*}Area/{*}Code")


def run(data, *args):
    outside = {name: value for name, value in os.environ.items() if not name.startswith("SOKUHO_")}
    environment = {**outside, "SOKUHO_DATA": str(data)}
    return subprocess.run(
        [SOKUHO, *map(str, args)], env=environment, capture_output=True, encoding="utf-8"
    )


def ingest(country, data, file):
    """The command's result, once it has been checked."""
    report = ElementTree.parse(file).getroot()
    ended = run(data, "jma", "ingest", file, "--json")
    if report.tag.endswith("feed"):
        assert ended.returncode and "フィード" in ended.stderr, "a feed was not refused"
        return None
    assert ended.returncode == 0 and not ended.stderr, ended.stderr
    result = json.loads(ended.stdout)
    obligations = result["obligations"]
    want, unknown = country.expected(report)
    got = {one["org"]: (one["direct"], one["suspected"]) for one in obligations}
    assert got == want, f"obligations differ: {sorted(got.items() ^ want.items())[:10]}"
    assert len({one["incident"] for one in obligations}) == len(obligations) == len(want)
    assert {one["mode"] for one in obligations} <= {MODES[report.findtext("{*}Control/{*}Status")]}
    assert {one["area"] for one in result["unknown_areas"]} == unknown, "unknown areas differ"
    return result


def children_cpu():
    return os.times().children_user + os.times().children_system


def trial(country, data, file):
    started, cpu = time.monotonic(), children_cpu()
    first = ingest(country, data, file)
    elapsed, cpu = time.monotonic() - started, children_cpu() - cpu
    if first is None:
        return "refused, as it is a feed"
    incidents = {one["incident"] for one in first["obligations"]}
    assert {one["incident"] for one in first["changes"]} == incidents
    if file.name == LARGEST:
        # On a shared machine, time spent waiting for a core says nothing about the product.
        assert min(elapsed, cpu) < LARGEST_SECONDS, f"took {elapsed:.1f} s ({cpu:.1f} s of CPU)"
        again = ingest(country, data, file)
        assert again["repeated"] and not again["changes"], "a repeat changed something"
    if file.name in SEQUELS:
        name, outcome = SEQUELS[file.name]
        changes = ingest(country, data, file.with_name(name))["changes"]
        assert {(c["incident"], c["outcome"]) for c in changes} == {(i, outcome) for i in incidents}
    return f"{len(incidents)} obligations in {elapsed:.1f} s ({cpu:.1f} s of CPU)"


def main(shared):
    country, files = Country(shared / "data"), sorted((shared / "data" / "jma").glob("*.xml"))
    failed = 0
    with tempfile.TemporaryDirectory() as folder:
        national, directory = Path(folder, "national"), Path(folder, "directory.csv")
        country.write_directory(directory)
        imported = run(national, "org", "import", directory)
        print(imported.stdout + imported.stderr, end="")
        for file in files:
            data = shutil.copytree(national, Path(folder, file.stem))
            try:
                print(f"ok   {file.name}: {trial(country, data, file)}", flush=True)
            except AssertionError as error:
                failed += 1
                print(f"FAIL {file.name}: {error}", flush=True)
    print(f"jma: {len(files) - failed} passed, {failed} failed")
    return 1 if failed or not files else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
