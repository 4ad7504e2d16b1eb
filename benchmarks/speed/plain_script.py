"""The burst's yardstick: for each report, commit a row, draw the form, and mail it to two desks.

Arguments: a JSON file of fires, and the mail server's port. It prints what it took, as JSON.
"""

import json
import smtplib
import sqlite3
import sys
import time
from dataclasses import asdict
from datetime import datetime
from email.message import EmailMessage
from pathlib import Path

from benchmarks.rig.usage import usage_of
from benchmarks.speed.fires import Fire
from benchmarks.speed.plain_form import draw_form, register_font
from incidents.times import JST


def main(file: Path, smtp_port: int) -> None:
    fires: list[Fire] = json.loads(file.read_bytes())
    register_font()
    db = sqlite3.connect(file.with_suffix(".db"))
    # As durable as Sokuho's commits, and no slower.
    db.execute("PRAGMA journal_mode=WAL")
    db.execute("PRAGMA synchronous=FULL")
    db.execute("CREATE TABLE reports (id INTEGER PRIMARY KEY, report TEXT)")
    with smtplib.SMTP("127.0.0.1", smtp_port, local_hostname="localhost") as smtp:
        began = time.monotonic()
        for number, fire in enumerate(fires, 1):
            with db:
                db.execute("INSERT INTO reports VALUES (?, ?)", (number, json.dumps(fire)))
            smtp.send_message(_mail(fire, draw_form(fire, number, datetime.now(JST))))
        seconds = time.monotonic() - began
    print(json.dumps({"seconds": round(seconds, 3), **asdict(usage_of())}))


def _mail(fire: Fire, pdf: bytes) -> EmailMessage:
    mail = EmailMessage()
    mail["From"] = "sokuho@example.org"
    mail["To"] = ", ".join(fire["desks"])
    mail["Subject"] = f"【即報】第1報 建物火災 {fire['municipality_name']}"
    mail.set_content(f"{fire['facts']['place']}\n第1報を添付します。\n")
    mail.add_attachment(pdf, maintype="application", subtype="pdf", filename="report.pdf")
    return mail


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
