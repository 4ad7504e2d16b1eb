"""Chat message in to reply out, at a steady rate, while forms are being drawn and mailed."""

import time
from dataclasses import asdict
from itertools import islice
from typing import Any

from benchmarks.rig.mail_sink import MailSink
from benchmarks.rig.nation import Nation
from benchmarks.rig.processes import Installation
from benchmarks.rig.waiting import TrialFailed, wait_until
from benchmarks.speed import officers
from benchmarks.speed.percentiles import percentile
from benchmarks.speed.settling import wait_until_all_is_sent

MESSAGES_A_SECOND = 20


def replies(site: Installation, nation: Nation, count: int, speakers: int) -> dict[str, Any]:
    """Every message counts, from the first that a newly started server gets."""
    with site.open() as sokuho:
        nation.enrol(sokuho.db, on_telegram=True)
    messages = list(islice(officers.messages_from(nation.municipalities[:speakers]), count))
    filed = sum(message.text == officers.SEND for message in messages)
    with (
        MailSink() as sink,
        officers.bot_api() as api,
        site.server(smtp_url=sink.url, **api.settings) as server,
    ):
        officers.wait_until_polled(api)
        began = time.monotonic()
        said = [
            officers.say_at(api, message, began + number / MESSAGES_A_SECOND)
            for number, message in enumerate(messages)
        ]
        times = officers.reply_times(api, said)
        wait_until(lambda: sum(bool(one.pdf) for one in api.sent) >= filed, "chats have their PDFs")
        wait_until_all_is_sent(site)
        usage = server.usage()
    if len(sink.received) != 2 * filed:
        raise TrialFailed(f"{filed} reports made {len(sink.received)} mails, not two each.")
    return {
        "messages": count,
        "officers": speakers,
        "reports_filed": filed,
        "mails": len(sink.received),
        "p50_ms": percentile(times, 50),
        "p99_ms": percentile(times, 99),
        "max_ms": max(times),
        "processes": [asdict(usage)],
        "times_ms": times,
    }
