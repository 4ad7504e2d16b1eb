import json
import subprocess
import sys

SCRIPT = """
import asyncio, logging, warnings
from incidents.errors import InvalidInput, StorageError
from sokuho.logs import start_logging
from sokuho.settings import load_settings

start_logging(load_settings())
ours, said = logging.getLogger("bot.example"), "架空太郎さん taro"

def read_message():
    try:
        raise KeyError(said)
    except KeyError as error:
        raise ExceptionGroup(said, [ValueError(said)]) from error

try:
    read_message()
except Exception:
    ours.exception("message %s failed", 7)
ours.warning("refused: %s", InvalidInput(said))
ours.warning("must wait: %s", StorageError("connection refused"))
ours.info("GET https://me:other-secret@example.org/bot1:telegram-secret/ with smtp/secret")
ours.debug("too fine")
logging.getLogger("httpx").info("HTTP Request: POST %s", "https://example.org/hook-secret")
logging.getLogger("library").error(f"Could not parse: taro wrote {said}")
logging.getLogger("library").error("Could not parse %s", said)
warnings.warn(said)

async def forgotten():
    raise ValueError(said)

async def main():
    asyncio.create_task(forgotten())
    await asyncio.sleep(0)

asyncio.run(main())
"""


def test_every_line_is_json_that_locates_the_fault_and_quotes_nobody():
    settings = {
        "SOKUHO_TELEGRAM_TOKEN": "1:telegram-secret",
        "SOKUHO_SMTP_URL": "smtp://me:smtp%2Fsecret@127.0.0.1",
    }
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], env=settings, capture_output=True, encoding="utf-8"
    )
    assert [word for word in ("架空", "taro", "secret") if word in done.stderr] == []
    lines = [json.loads(line) for line in done.stderr.splitlines()]
    assert [line["message"] for line in lines] == [
        "message 7 failed",
        "refused: InvalidInput",
        "must wait: connection refused",
        "GET https://[hidden]@example.org/bot[hidden]/ with [hidden]",
        "Could not parse",
        "Could not parse %s",
        "",
        "Task exception was never retrieved",
    ]
    error = lines[0]["error"]
    assert (error["type"], error["cause"]["type"]) == ("ExceptionGroup", "ValueError")
    assert error["where"][-1].endswith("read_message")
    assert (lines[0]["level"], lines[0]["time"][-6:]) == ("error", "+09:00")
