"""`sokuho desk`: the work of the prefecture's and FDMA's desks."""

from typing import Annotated

import typer

from incidents.terms import Form
from sokuho.acting import IncidentId, User, UserOrOperator, acting

app = typer.Typer(add_completion=False, no_args_is_help=True)

Org = Annotated[str, typer.Argument(help="The organisation's id in the directory.")]
Report = Annotated[int | None, typer.Option(metavar="N", help="The latest unless given.")]
_DELIVERY = "The number after 送信 in `sokuho show`."


@app.callback()
def desk() -> None:
    """Forward, acknowledge and chase reports, and set how a desk works."""


@app.command()
def forward(
    incident_id: IncidentId,
    user: User,
    report: Report = None,
    addition: Annotated[str, typer.Option(help="What the prefecture adds to it.")] = "",
) -> None:
    """Forward a report to FDMA now."""
    from incidents.commands import desk

    with acting(user) as act:
        desk.forward(act.tx, act.actor, incident_id, report=report, addition=addition)
        act.say_of(incident_id, "消防庁へ転送します。")


@app.command()
def ask(incident_id: IncidentId, question: str, user: User) -> None:
    """Put a question to the officer, in their chat."""
    from incidents.commands import desk

    with acting(user) as act:
        number = desk.ask(act.tx, act.actor, incident_id, question)
        act.say_of(incident_id, f"質問{number}を担当者に送ります。")


@app.command()
def ack(
    incident_id: IncidentId,
    user: User,
    report: Report = None,
    name: Annotated[str, typer.Option(help="Who received it; the user unless given.")] = "",
) -> None:
    """Confirm that a person at the user's desk has read a report."""
    from incidents.commands.delivering import acknowledge

    with acting(user) as act:
        news = acknowledge(act.tx, act.actor, incident_id, report=report, name=name)
        act.say_of(incident_id, "受信確認を記録しました。" if news else "受信確認済みです。")


@app.command()
def request_direct(incident_id: IncidentId, user: User) -> None:
    """As FDMA, ask that later reports also come directly."""
    from incidents.commands.desk import request_direct_reports

    with acting(user) as act:
        request_direct_reports(act.tx, act.actor, incident_id)
        act.say_of(incident_id, "続報の直接報告を要請しました。")


@app.command()
def request_form(
    incident_id: IncidentId,
    form: Form,
    user: User,
    note: Annotated[str, typer.Option(help="What is wanted.")] = "",
) -> None:
    """As FDMA, ask for a form that would otherwise be omitted."""
    from incidents.commands import desk

    with acting(user) as act:
        owing = desk.request_form(act.tx, act.actor, incident_id, form, note)
        ids = "、".join(one.id for one in owing)
        act.say_of(incident_id, f"{form.label}を要請しました(報告する事案: {ids})。")


@app.command()
def retry(
    incident_id: IncidentId,
    delivery: Annotated[int | None, typer.Argument(help=_DELIVERY)] = None,
    user: UserOrOperator = None,
) -> None:
    """Try a delivery again now; with no number, every one that has not gone."""
    from incidents.commands import delivering

    with acting(user) as act:
        if delivery is None:
            delivering.retry_unsent(act.tx, act.actor, incident_id)
        else:
            delivering.retry(act.tx, act.actor, incident_id, delivery)
        act.say_of(incident_id, "再送します。")


@app.command()
def record_call(
    incident_id: IncidentId,
    delivery: Annotated[int, typer.Argument(help=_DELIVERY)],
    user: User,
    received_by: Annotated[str, typer.Option(metavar="NAME", help="Who took the call.")],
) -> None:
    """Record a telephone call as the delivery. The mail still follows when it can."""
    from incidents.commands import delivering

    with acting(user) as act:
        news = delivering.record_call(act.tx, act.actor, incident_id, delivery, received_by)
        act.say_of(incident_id, "電話での報告を記録しました。" if news else "受信確認済みです。")


@app.command()
def policy(
    org: Org,
    user: UserOrOperator = None,
    hold_minutes: Annotated[
        int | None, typer.Option(help="Review this long before forwarding; 0 forwards at once.")
    ] = None,
    escalate_to: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help='Users to alert in turn; repeat it, or "" for nobody.'),
    ] = None,
    escalate_minutes: Annotated[int | None, typer.Option(help="Wait between alerts.")] = None,
    webhook_url: Annotated[str | None, typer.Option(help='An https URL, or "" for none.')] = None,
    radio_code: Annotated[
        list[str] | None,
        typer.Option(metavar="CODE=WORDS", help="Add one, such as 157=逃げ遅れ; 157= removes it."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json")] = False,
) -> None:
    """Show an organisation's policy, after changing whatever is given."""
    from incidents.commands.organisations import set_policy
    from incidents.policy import Action, Subject, require
    from sokuho.policy_options import changed, described

    with acting(user) as act:
        directory = act.tx.directory
        organisation = directory.org(org)
        require(directory, act.actor, Action.ADMINISTER, Subject.of(organisation))
        before = directory.policy(organisation.id)
        after = changed(
            before, hold_minutes, escalate_to, escalate_minutes, webhook_url, radio_code
        )
        if after != before:
            set_policy(act.tx, act.actor, organisation.id, after)
        act.say(after.model_dump_json(indent=2) if as_json else described(organisation, after))


@app.command()
def webhook_secret(
    org: Org,
    user: UserOrOperator = None,
    renew: Annotated[bool, typer.Option("--renew", help="Replace it with a new one.")] = False,
) -> None:
    """Print the secret with which an organisation's webhooks are signed."""
    from projections.delivery import webhooks
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho:
        print(webhooks.webhook_secret(sokuho.db, sokuho.actor(user), org, renew=renew))
