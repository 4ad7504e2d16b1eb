"""What a roll call asks: FDMA's two checks after a missile launch, or the desk's own questions."""

import re
from collections.abc import Sequence

from incidents.commands.access import required_text
from incidents.errors import InvalidInput, TooLarge
from incidents.streams import Frozen
from incidents.terms import Term

MAX_QUESTIONS, MAX_OPTIONS = 5, 4
MAX_QUESTION_LENGTH, MAX_OPTION_LENGTH, MAX_TITLE_LENGTH = 200, 15, 60

_OWN_OPTIONS = re.compile(r"(.+?)\s*[\[［]([^\[\]［］]*)[\]］]", re.DOTALL)


class Audience(Term):
    FIRE_DEPARTMENTS = "departments", "消防本部・非常備町村"
    MUNICIPALITIES = "municipalities", "市町村"


class Option(Frozen):
    label: str
    button: str
    """Says which question it answers, since buttons of several questions are shown together."""
    calm: bool = False
    """Chosen by the one tap that says that all is well."""
    follow_up: str = ""
    """What to ask next. An option that has one is trouble, of which the desk is told at once."""
    damage: bool = False
    """It may call for a 即報."""


class Question(Frozen):
    heading: str
    text: str
    options: tuple[Option, ...]

    @property
    def calm(self) -> int | None:
        return next((number for number, option in enumerate(self.options) if option.calm), None)


class Questionnaire(Frozen):
    title: str
    audience: Audience
    questions: tuple[Question, ...]
    all_calm: str = "すべて報告なし"
    rest_calm: str = "残りは報告なし"


def _anything_to_report(heading: str, text: str, prefix: str = "") -> Question:
    prefix = prefix or heading
    nothing = Option(label="報告なし", button=f"{prefix}なし", calm=True)
    follow_up = "時刻・場所・内容を、分かる範囲で入力してください。"
    something = Option(label="あり", button=f"{prefix}あり", follow_up=follow_up, damage=True)
    return Question(heading=heading, text=text, options=(nothing, something))


def _damage_check() -> Questionnaire:
    return Questionnaire(
        title="被害・落下物の確認",
        audience=Audience.FIRE_DEPARTMENTS,
        questions=(
            _anything_to_report("被害", "管内で人や建物などの被害の情報は入っていますか。"),
            _anything_to_report("落下物", "管内で落下物の通報や発見はありますか。"),
            _anything_to_report("特異情報", "ほかに、普段と違う通報や出来事はありますか。"),
        ),
    )


def _j_alert_check() -> Questionnaire:
    contact = "状況と、担当者名・電話番号を入力してください。"
    passed_on = Question(
        heading="住民への伝達",
        text="Jアラートの内容は、防災行政無線などの手段のうち一つ以上で、すぐに住民へ届きましたか。",
        options=(
            Option(label="伝達された", button="伝達された", calm=True),
            Option(
                label="伝達されず",
                button="伝達されず",
                follow_up=f"不具合は至急直してください。{contact}",
            ),
        ),
    )
    mail = Question(
        heading="緊急速報メール",
        text="国の緊急速報メールは、職員の携帯電話のどれかに届きましたか。",
        options=(
            Option(label="受信した", button="メール受信した", calm=True),
            Option(label="受信せず", button="メール受信せず", follow_up=contact),
        ),
    )
    return Questionnaire(
        title="Jアラート作動状況の確認",
        audience=Audience.MUNICIPALITIES,
        questions=(passed_on, mail),
        all_calm="伝達・受信とも正常",
        rest_calm="残りは正常",
    )


# Built on use: every command imports this module.
TEMPLATES = {"damage": _damage_check, "j-alert": _j_alert_check}


def template(name: str) -> Questionnaire:
    if name not in TEMPLATES:
        raise InvalidInput(f"ひな形「{name[:40]}」はありません({'、'.join(TEMPLATES)})。")
    return TEMPLATES[name]()


def custom(title: str, lines: Sequence[str], audience: Audience) -> Questionnaire:
    """A question a line. It is answered 報告なし or あり, unless it ends in [its/own/options]."""
    texts = [line.strip() for line in lines if line.strip()]
    if not texts:
        raise InvalidInput("質問を入力してください。")
    if len(texts) > MAX_QUESTIONS:
        raise TooLarge(f"質問は{MAX_QUESTIONS}問までです。")
    return Questionnaire(
        title=" ".join(required_text(title, "件名", MAX_TITLE_LENGTH).split()),
        audience=audience,
        questions=tuple(_question(f"問{number}", text) for number, text in enumerate(texts, 1)),
    )


def questionnaire(
    name: str, title: str, lines: Sequence[str], audience: Audience | None
) -> Questionnaire:
    """That template, or with no name the desk's own questions. The audience may be changed."""
    sheet = template(name) if name else custom(title, lines, Audience.FIRE_DEPARTMENTS)
    return sheet.model_copy(update={"audience": audience or sheet.audience})


def _question(heading: str, line: str) -> Question:
    line = " ".join(required_text(line, heading, MAX_QUESTION_LENGTH).split())
    found = _OWN_OPTIONS.fullmatch(line)
    if found is None:
        return _anything_to_report(heading, line, f"{heading} ")
    labels = [label.strip() for label in re.split("[/／]", found[2])]
    if not 2 <= len(labels) <= MAX_OPTIONS or len(set(labels)) < len(labels) or not all(labels):
        raise InvalidInput(
            f"{heading}の選択肢は、異なるものを2〜{MAX_OPTIONS}個、[設置済み/未設置] の形で"
            "書いてください。"
        )
    for label in labels:
        required_text(label, f"{heading}の選択肢", MAX_OPTION_LENGTH)
    options = tuple(Option(label=label, button=f"{heading} {label}") for label in labels)
    return Question(heading=heading, text=found[1], options=options)
