import json
import subprocess
import sys
from pathlib import Path

NOW = "2026-03-10T23:50:00+09:00"
HEAVY = ("sqlalchemy", "pydantic_settings", "reportlab", "eventsourcing", "fastapi", "aiogram")


def check(*arguments: str, cwd: Path | None = None) -> subprocess.CompletedProcess[str]:
    program = (
        "import atexit, sys; from sokuho.cli import main;"
        f"atexit.register(lambda: sys.stderr.write(' '.join(set({HEAVY}) & set(sys.modules))));"
        "main()"
    )
    command = [sys.executable, "-c", program, "check", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", cwd=cwd, check=False)


def test_json_gives_the_verdict_and_the_stated_facts() -> None:
    text = "住宅火災 覚知4:12 死者3名 重症1名 軽症2名 逃げ遅れ1名の模様 近隣は騒然"
    result = json.loads(check(text, "--now", NOW, "--json").stdout)
    assert (result["form"], result["report"], result["direct"]) == ("1", True, False)
    assert (result["clauses"], result["suspected"]) == (["2-1(1)ア"], [])
    assert result["facts"]["aware_at"] == "2026-03-10T04:12:00+09:00"
    assert result["facts"]["injured"] == 3
    assert "left_behind" not in result["facts"]
    assert result["suspected_facts"] == {"left_behind": 1}
    assert result["unread"] == ["近隣は騒然"]
    assert result["edition"] == "令和3年5月"


def test_a_clause_that_every_meaning_meets_is_suspected() -> None:
    result = json.loads(check("地震 震度5", "--json").stdout)
    assert (result["report"], result["direct"]) == (True, False)
    assert (result["clauses"], result["suspected"]) == ([], ["2-4(2)ア(ア)"])
    assert result["ambiguities"][0]["options"] == ["震度5弱", "震度5強"]


def test_the_plain_result_names_the_facts_behind_each_clause() -> None:
    shown = check("ホテル火災 死者3名 \x1b[31m赤字", "--now", NOW).stdout
    assert "判定: 直接即報" in shown
    assert "[該当] 2-1(1)ア 死者3人以上\n      根拠: 死者 3人" in shown
    assert "赤字" in shown
    assert "\x1b" not in shown


def test_it_needs_no_database_and_loads_no_heavy_library(tmp_path: Path) -> None:
    done = check("住宅火災", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert list(tmp_path.iterdir()) == []


def test_bad_input_is_one_clear_message() -> None:
    for arguments, cause in (
        (("住宅火災", "--now", "きのう"), "日時「きのう」を読めません"),
        (("あ" * 10_001,), "長すぎます"),
        ((" ",), "文を指定してください"),
    ):
        done = check(*arguments)
        assert (done.returncode, done.stdout) == (1, "")
        assert cause in done.stderr
        assert "Traceback" not in done.stderr
