"""The tally as the sheet that goes to FDMA (とりまとめ), in PDF and XLSX, and as JSON."""

from typing import Any

from incidents.times import day_and_time, full_time, iso
from projections.forms.document import Document
from projections.rollcalls.tally import Line, Tally
from projections.spreadsheets import Cell, Worksheet, to_xlsx

_SILENCE = "※「未回答」は、被害や異常がないという意味ではありません。"


def tally_pdf(tally: Tally, reporter: str) -> bytes:
    call, questions = tally.call, tally.call.questions
    title, *notes = _notes(tally, reporter)
    document = Document(title, landscape=True, mode=call.mode)
    document.heading(title)
    document.paragraph("\n".join(notes), 9)
    document.table(
        ["項目", "質問", "集計"],
        [[q.heading, q.text, tally.counts_text(number)] for number, q in enumerate(questions)],
        widths=[2, 9, 5],
    )
    document.table(
        ["No", "団体名", *(q.heading for q in questions), "詳細", "回答状況", "回答日時・回答者"],
        [
            [str(number), line.name, *_marked(line), _details(line), line.status, _when(line)]
            for number, line in enumerate(tally.lines, 1)
        ],
        widths=[1.1, 5, *[2.9] * len(questions), 9, 3.7, 4.4],
        right=[0],
    )
    return document.to_bytes()


def tally_xlsx(tally: Tally, reporter: str) -> bytes:
    questions, notes = tally.call.questions, _notes(tally, reporter)
    rows: list[list[Cell]] = [
        [
            number,
            line.org,
            line.name,
            *line.cells,
            _details(line),
            line.status,
            line.last.stamp.said if line.last else None,
            line.answered_by,
        ]
        for number, line in enumerate(tally.lines, 1)
    ]
    headings = [question.heading for question in questions]
    header = ["No", "団体ID", "団体名", *headings, "詳細", "回答状況", "回答日時", "回答者"]
    counts: list[list[Cell]] = [
        [question.heading, question.text, label, count]
        for number, question in enumerate(questions)
        for label, count in tally.counts(number).items()
    ]
    return to_xlsx(
        Worksheet("回答", header, rows, notes, [5, 10, 28, *[16] * len(questions), 50, 20, 18, 24]),
        Worksheet("集計", ["項目", "質問", "回答", "団体数"], counts, notes[:2], [16, 60, 16, 8]),
    )


def tally_json(tally: Tally) -> dict[str, Any]:
    call = tally.call
    return {
        "id": call.id,
        "title": call.questionnaire.title,
        "mode": call.mode.value,
        "deadline": iso(call.deadline),
        "closed": call.closed is not None,
        "questions": [
            {"heading": question.heading, "text": question.text, "counts": tally.counts(number)}
            for number, question in enumerate(call.questions)
        ],
        "respondents": [
            {
                "org": line.org,
                "name": line.name,
                "has_users": line.has_users,
                "late": line.late,
                "incident": line.incident_id,
                "answers": [
                    answer
                    and {
                        "option": answer.option.label,
                        "detail": answer.detail,
                        "at": iso(answer.stamp.said),
                        "by_telephone": answer.by_telephone,
                    }
                    for answer in line.answers
                ],
            }
            for line in tally.lines
        ],
    }


def _notes(tally: Tally, reporter: str) -> list[str]:
    call = tally.call
    return [
        f"{call.title} とりまとめ",
        f"{call.prefecture_name}  {full_time(tally.at)}現在  報告者: {reporter}",
        f"回答期限: {full_time(call.deadline)}  {tally.progress}  照会番号: {call.id}",
        *([f"連絡事項: {' '.join(call.message.split())}"] if call.message else []),
        _SILENCE,
    ]


def _marked(line: Line) -> list[str]:
    """Trouble must stand out on a fax, too."""
    return [
        f"● {cell}" if answer and answer.option.follow_up else cell
        for cell, answer in zip(line.cells, line.answers, strict=True)
    ]


def _details(line: Line) -> str:
    report = f"即報の事案番号: {line.incident_id}" if line.incident_id else ""
    return "\n".join(filter(None, [line.details, report]))


def _when(line: Line) -> str:
    return f"{day_and_time(line.last.stamp.said)}\n{line.answered_by}" if line.last else ""
