"""What every forked process has in memory already. Nothing here opens a database or a socket."""

import gc
import importlib

from bot.warming import warm_up
from incidents.discovery import import_modules

for module in (
    "sokuho.cli",
    "sokuho.server",
    "bot.telegram.polling",
    "projections.delivery.working",
    "psycopg",
    "sqlalchemy.dialects.postgresql",
    "sqlalchemy.dialects.sqlite",
    "benchmarks.faults.fleet",
):
    importlib.import_module(module)
for package in ("sokuho.services", "projections.models", "bot.conversation", "bot.notices"):
    import_modules(package)
warm_up()
gc.freeze()
