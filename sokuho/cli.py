"""The `sokuho` command. Each command's module loads only when used, so that `check` starts fast."""

import importlib
import pkgutil
import sys
from typing import Any

import typer
from typer.core import TyperGroup

from incidents.errors import SokuhoError
from sokuho import commands


class _LazyCommands(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        modules = pkgutil.iter_modules(commands.__path__)
        return sorted(module.name.replace("_", "-") for module in modules)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in self.list_commands(ctx):
            return None
        module = importlib.import_module(f"{commands.__name__}.{cmd_name.replace('-', '_')}")
        command = typer.main.get_command(module.app)
        command.name = cmd_name
        return command


app = typer.Typer(
    cls=_LazyCommands, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
)


@app.callback()
def sokuho() -> None:
    """From an officer's chat message to a filed 火災・災害等即報."""


def main() -> None:
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app()
    except SokuhoError as error:
        sys.exit(f"エラー: {error}")
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        sys.exit(f"エラー: {where}{error.strerror or error}")
