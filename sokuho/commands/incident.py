"""`sokuho incident`: report on an incident, and relate it to others."""

from typing import Annotated

import typer

from incidents.terms import Form, Mode, ReportKind
from sokuho.acting import IncidentId, OtherIncidentId, User, acting

app = typer.Typer(add_completion=False, no_args_is_help=True)

Text = Annotated[str, typer.Argument(help="Facts in Japanese, as they would be typed in chat.")]
FormOption = Annotated[Form | None, typer.Option(help="Use this form, whatever the facts suggest.")]
Municipality = Annotated[str | None, typer.Option(metavar="ID", help="Where it happened.")]
Reason = Annotated[str, typer.Option(help="Why; it is kept in the history.")]


@app.callback()
def incident() -> None:
    """Open, report and relate incidents without the chat."""


@app.command("open")
def open_(
    text: Text,
    user: User,
    mode: Annotated[Mode | None, typer.Option(help="Live unless given.")] = None,
    form: FormOption = None,
    municipality: Municipality = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the incident as JSON.")] = False,
) -> None:
    """Start a draft of the user's organisation. Nothing is sent until `file`."""
    import json

    from incidents.commands.opening import open_incident
    from projections.incident_json import incident_json
    from sokuho.stating import mode_for, state_text

    with acting(user) as act:
        draft = open_incident(act.tx, act.actor, mode_for(text, mode), municipality=municipality)
        understood = state_text(act, draft.id, text, form)
        if as_json:
            act.say(json.dumps(incident_json(draft), ensure_ascii=False, indent=2))
        else:
            act.say_of(draft.id, "下書きを作りました(未送信)。")
            act.say(*understood, f"報告するには: sokuho incident file {draft.id} --user {user}")


@app.command()
def state(
    incident_id: IncidentId,
    user: User,
    text: Text = "",
    form: FormOption = None,
    municipality: Municipality = None,
) -> None:
    """Add facts to the draft, or change its form. Nothing is sent until `file`."""
    from incidents.commands.opening import set_municipality
    from sokuho.stating import state_text

    with acting(user) as act:
        if municipality:
            set_municipality(act.tx, act.actor, incident_id, municipality)
        only_moved = municipality and not (text or form)
        understood = [] if only_moved else state_text(act, incident_id, text, form)
        act.say_of(incident_id, "記録しました(未送信)。")
        act.say(*understood)


@app.command()
def file(
    incident_id: IncidentId,
    user: User,
    kind: Annotated[ReportKind | None, typer.Option(help="First or update unless given.")] = None,
    reason: Annotated[str, typer.Option(help="A correction or withdrawal needs one.")] = "",
) -> None:
    """File the draft as the next report."""
    from incidents.commands.filing import file_report

    with acting(user) as act:
        report = file_report(act.tx, act.actor, incident_id, kind, reason=reason)
        act.say_of(incident_id, f"{report.filing.label}を記録しました。")


@app.command()
def answer(
    incident_id: IncidentId,
    question: Annotated[int, typer.Argument(help="The question's number.")],
    text: str,
    user: User,
) -> None:
    """Answer a desk's question."""
    from incidents.commands import desk

    with acting(user) as act:
        desk.answer(act.tx, act.actor, incident_id, question, text)
        act.say_of(incident_id, f"質問{question}に回答しました。")


@app.command()
def attach(incident_id: IncidentId, other: OtherIncidentId, user: User) -> None:
    """Report ID within OTHER_ID, the disaster or fire that caused it."""
    from incidents.commands import relating

    with acting(user) as act:
        relating.attach(act.tx, act.actor, incident_id, other)
        act.say_of(incident_id, f"{other} に含めました。{other} の次の報に記載されます。")


@app.command()
def detach(incident_id: IncidentId, user: User) -> None:
    """Report an attached incident on its own form again."""
    from incidents.commands import relating

    with acting(user) as act:
        relating.detach(act.tx, act.actor, incident_id)
        act.say_of(incident_id, "単独の事案に戻しました。")


@app.command()
def merge(incident_id: IncidentId, other: OtherIncidentId, user: User) -> None:
    """Fold the duplicate ID into OTHER_ID. Whatever ID had filed is withdrawn."""
    from incidents.catalogue import CATALOGUE
    from incidents.commands import relating
    from incidents.facts import shown

    with acting(user) as act:
        target = relating.merge(act.tx, act.actor, incident_id, other)
        act.say_of(incident_id, f"{other} に統合しました。")
        for key, conflict in target.draft.conflicts.items():
            values = f"{shown(key, conflict.standing)} と {shown(key, conflict.proposed)}"
            act.say(f"{CATALOGUE[key].label}が食い違っています: {values}")
        if target.draft.conflicts:
            act.say(f"正しい値を入力してください: sokuho incident state {other} …")


@app.command()
def hand_over(
    incident_id: IncidentId,
    org: Annotated[str, typer.Argument(help="The id of the organisation that leads.")],
    user: User,
    reason: Reason,
) -> None:
    """Pass the duty to report to another organisation."""
    from incidents.commands import relating

    with acting(user) as act:
        relating.hand_over(act.tx, act.actor, incident_id, org, reason)
        act.say_of(incident_id, f"{act.tx.directory.org(org).name}に移管しました。")


@app.command()
def take_over(incident_id: IncidentId, user: User) -> None:
    """Become the officer who gets the incident's reminders and questions."""
    from incidents.commands import opening

    with acting(user) as act:
        opening.take_over(act.tx, act.actor, incident_id)
        act.say_of(incident_id, f"担当は{act.actor.name}です。")


@app.command()
def dismiss(incident_id: IncidentId, user: User, reason: Reason = "") -> None:
    """End a draft without reporting it. One that meets the criteria needs a reason."""
    from incidents.commands import opening

    with acting(user) as act:
        opening.dismiss(act.tx, act.actor, incident_id, reason)
        act.say_of(incident_id, "報告せずに終了しました。")


@app.command()
def reopen(incident_id: IncidentId, user: User, reason: Reason = "") -> None:
    """Carry on with an incident that was closed, withdrawn or dismissed."""
    from incidents.commands import opening

    with acting(user) as act:
        opening.reopen(act.tx, act.actor, incident_id, reason)
        act.say_of(incident_id, "再開しました。")
