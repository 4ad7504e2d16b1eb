"""Drawing the PDF that a reply carries."""

from dataclasses import dataclass

from bot.conversation.memory import waiting_intent
from bot.messages import FormFile
from incidents.commands.filing import next_filing
from incidents.disclosure import disclosed_incident, sees_only_routed
from incidents.errors import Forbidden
from incidents.store.database import Database
from incidents.store.transaction import Transaction
from incidents.terms import Channel, Mode, ReportKind
from projections.forms import Sheet, draw
from projections.report_sheets import filed_sheet, preview_sheet


@dataclass(frozen=True)
class Pdf:
    name: str
    """ASCII, and safe as a file name."""
    data: bytes


def draw_for(db: Database, user_id: str, file: FormFile) -> Pdf:
    """Call it outside any transaction. Raises `SokuhoError` if the user may not see the form."""
    with db.read() as tx:
        sheet = sheet_for(tx, user_id, file)
    return Pdf(file_name(sheet), draw(sheet))


def sheet_for(tx: Transaction, user_id: str, file: FormFile) -> Sheet:
    user = tx.directory.user(user_id)
    actor = user.via(Channel.SYSTEM)
    incident = disclosed_incident(tx, actor, file.incident)
    if file.report is not None:
        return filed_sheet(incident, incident.report(file.report))
    if sees_only_routed(tx.directory, actor):
        raise Forbidden("送信前の様式は表示できません。")
    intent = waiting_intent(tx, user_id, incident.id)
    if intent and (incident.standing_report or intent.kind is ReportKind.FINAL):
        filing = next_filing(tx, incident, intent.kind, reason=intent.reason)
    else:
        filing = next_filing(tx, incident)
    return preview_sheet(incident, filing, user.name, tx.time_on(incident.clock_id))


def file_name(sheet: Sheet) -> str:
    mode = "" if sheet.mode is Mode.LIVE else f"{sheet.mode.value}-"
    preview = "" if sheet.digest else "-preview"
    return f"{mode}sokuho-{sheet.incident_id}-{sheet.number}{preview}.pdf"
