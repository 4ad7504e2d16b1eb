"""状況付与指示書: a page for each inject, for the controller who gives it."""

from incidents.drills.scenario import Scenario
from incidents.drills.script import Inject
from incidents.terms import Mode
from projections.forms.document import Document


def cards_pdf(scenario: Scenario) -> bytes:
    document = Document(f"状況付与指示書 {scenario.name}", mode=Mode.DRILL)
    for inject in scenario.script.injects:
        document.page_break()
        _card(document, inject)
    return document.to_bytes()


def _card(document: Document, inject: Inject) -> None:
    document.heading(f"状況付与指示書  No.{inject.number}")
    when = inject.when + ("以降" if inject.condition and inject.minute is not None else "")
    document.table(
        (),
        [
            ("付与時刻", when, "検証項目", inject.topic),
            ("付与元", inject.source, "付与担当", inject.handler),
            ("付与先", inject.recipients, "付与方法", inject.method),
            ("付与条件", inject.condition or "定時付与", "添付資料", inject.attachment or "なし"),
        ],
        widths=(2, 6, 2, 5),
        size=11,
    )
    speaker = f"こちらは{inject.source}です。" if inject.source else ""
    document.table(["付与内容"], [[f"訓練、訓練。{speaker}\n\n{inject.text}\n"]], size=14)
    answers = [inject.activity] if inject.activity else []
    if expected := inject.expectation:
        who = "、".join(inject.reporters) or "各参加機関"
        answers.append(f"{who}から {expected.content}({expected.deadline})")
    if answers:
        document.table(["期待される活動(読み上げない)"], [["\n".join(answers)]], size=11)
    document.table(
        ["備考・メモ"], [["付与した時刻      時      分    受けた人" + "\n　" * 6]], size=11
    )
