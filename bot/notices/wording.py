"""Words that replies and notices share."""

import math
from datetime import datetime

from bot.actions import button
from bot.messages import Button
from incidents.directory.state import Directory
from incidents.incident import describe
from incidents.incident.delivery import Delivery
from incidents.incident.state import Incident
from incidents.terms import Mode
from incidents.times import JST, clock_time, day_and_time

NO_MAIL_SERVER = "⚠メールサーバーが未設定のため、ファイルに保存するだけで、送信されていません。"


def mark(mode: Mode) -> str:
    return "" if mode is Mode.LIVE else f"【{mode.label}】"


def title(incident: Incident) -> str:
    """With the municipality, when a department covers several and the place does not name it."""
    text, origin = describe.title(incident.form, incident.draft.facts), incident.origin
    town = "" if origin.municipality == origin.org else origin.municipality_name
    return text if town in text else f"{town} {text}"


def short_id(incident_id: str) -> str:
    return incident_id.rpartition("-")[2]


def named(incident: Incident) -> str:
    return f"{title(incident)} [{short_id(incident.id)}]"


def reporter(incident: Incident) -> str:
    return incident.origin.label or incident.origin.org_name


def when(moment: datetime, now: datetime) -> str:
    """The time alone, with the day unless it is today."""
    today = moment.astimezone(JST).date() == now.astimezone(JST).date()
    return clock_time(moment) if today else day_and_time(moment)


def time_left(incident: Incident, now: datetime) -> str:
    minutes = (incident.deadline - now).total_seconds() / 60
    if minutes <= 0:
        return "覚知から30分を過ぎています。今すぐ送信してください。"
    return f"第1報の期限は{clock_time(incident.deadline)}、あと{math.ceil(minutes)}分です。"


def org_name(directory: Directory, org_id: str) -> str:
    org = directory.organisations.get(org_id)
    return org.name if org else "管理者"


def chasing_buttons(incident: Incident, delivery: Delivery) -> list[Button]:
    """Their labels name the desk, since two desks can fail at once and a label can be typed."""
    desk = describe.one_line(delivery.owed.to_name, 10)
    return [
        button(f"{desk}に電話した", "call", incident.id, delivery.owed.id),
        button(f"{desk}に再送", "retry", incident.id, delivery.owed.id),
    ]
