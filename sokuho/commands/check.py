"""`sokuho check`: read one message and apply the criteria, with no database."""

import json
from datetime import datetime
from typing import TYPE_CHECKING, Annotated

import typer

from incidents.errors import InvalidInput
from incidents.times import parse_iso, system_clock

if TYPE_CHECKING:
    from bot.reader import Reading
    from incidents.criteria import Verdict
    from incidents.facts import Facts

app = typer.Typer(add_completion=False)

_QUESTIONS_SHOWN = 3


# A pasted message may begin with a dash.
@app.command(context_settings={"ignore_unknown_options": True})
def check(
    text: Annotated[str, typer.Argument(help="The message, as an officer would type it.")],
    now: Annotated[
        str | None,
        typer.Option(
            metavar="TIME", help="When it was sent, in ISO 8601. JST if it has no offset."
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Read a message and say which form and which criteria apply."""
    if not text.strip():
        raise InvalidInput("判定する文を指定してください。例: sokuho check '住宅火災 死者3名'")
    checked = _check(text, system_clock() if now is None else parse_iso(now))
    if as_json:
        typer.echo(json.dumps(_as_json(*checked), ensure_ascii=False))
    else:
        typer.echo("\n".join(_printable(line) for line in _in_words(*checked)))


def _check(text: str, now: datetime) -> tuple["Reading", "Facts", "Verdict"]:
    from bot.reader import assess_in_doubt, read
    from incidents.facts import Facts
    from incidents.totals import with_totals

    reading = read(text, now)
    facts = Facts().updated(reading.changes)
    return reading, with_totals(facts), assess_in_doubt(facts, reading.ambiguities, now)


def _notices(reading: "Reading", facts: "Facts") -> list[str]:
    from incidents.totals import contradictions

    return [*reading.notices, *contradictions(facts)]


def _as_json(reading: "Reading", facts: "Facts", verdict: "Verdict") -> dict[str, object]:
    from incidents.criteria import Standing

    return {
        "form": verdict.form,
        "report": verdict.report,
        "direct": verdict.direct,
        "clauses": verdict.clauses(Standing.MET),
        "suspected": verdict.clauses(Standing.SUSPECTED),
        "facts": facts.to_json(),
        "suspected_facts": facts.to_json(suspected=True),
        "unread": reading.unread,
        "questions": [
            {"key": question.key, "text": question.text, "clauses": question.clauses}
            for question in verdict.questions
        ],
        "ambiguities": [
            {
                "phrase": ambiguity.phrase,
                "question": ambiguity.question,
                "options": [option.label for option in ambiguity.options],
            }
            for ambiguity in reading.ambiguities
        ],
        "notices": _notices(reading, facts),
        "edition": verdict.edition,
    }


def _in_words(reading: "Reading", facts: "Facts", verdict: "Verdict") -> list[str]:
    from incidents.catalogue import CATALOGUE
    from incidents.criteria import Standing
    from incidents.facts import shown

    def fact(key: str) -> str:
        return f"{CATALOGUE[key].label} {shown(key, facts[key])}"

    clauses = []
    for finding in verdict.findings:
        standing = "該当" if finding.standing is Standing.MET else "おそれ"
        because = "、".join(fact(key) for key in finding.because if key in facts)
        clauses.append(f"[{standing}] {finding.clause} {finding.title}")
        clauses += [f"    根拠: {because}"] if because else []
    sections = {
        "基準": clauses,
        "読み取った内容": [fact(key) for key in CATALOGUE if key in facts],
        "文章のまま残す部分": list(reading.unread),
        "注意": _notices(reading, facts),
        "確認したいこと": [
            *(
                f"{ambiguity.question}({' / '.join(one.label for one in ambiguity.options)})"
                for ambiguity in reading.ambiguities
            ),
            *(question.text for question in verdict.questions[:_QUESTIONS_SHOWN]),
        ],
    }
    lines = [
        f"判定: {_headline(verdict)}",
        f"様式: {verdict.form.label if verdict.form else '未定'}",
    ]
    for title, entries in sections.items():
        lines += ["", f"{title}:", *(f"  {entry}" for entry in entries)] if entries else []
    return [*lines, "", f"火災・災害等即報要領({verdict.edition})による判定です。"]


def _headline(verdict: "Verdict") -> str:
    if verdict.direct:
        return "直接即報(都道府県と消防庁へ報告)"
    return "即報(都道府県へ報告)" if verdict.report else "現時点で該当する基準はありません"


def _printable(line: str) -> str:
    """Typed text must not be able to move the cursor or recolour the terminal."""
    return "".join(char if char.isprintable() or char == "\u3000" else " " for char in line)
