"""The `sokuho` command. Each command's module loads only when used, so that `check` starts fast."""

import importlib
import os
import pkgutil
import sys
from typing import Annotated, Any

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
        # `check` logs nothing, and is spared even this import.
        if cmd_name != "check":
            from sokuho.logs import log_without_tracebacks

            log_without_tracebacks()
        module = importlib.import_module(f"{commands.__name__}.{cmd_name.replace('-', '_')}")
        command = typer.main.get_command(module.app)
        command.name = cmd_name
        return command


app = typer.Typer(
    cls=_LazyCommands, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"sokuho {version('sokuho')}")
        raise typer.Exit


@app.callback()
def sokuho(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """From an officer's chat message to a filed 火災・災害等即報."""


def main() -> None:
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        try:
            app()
        finally:
            _flush_output()
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        # The reader has seen enough, as with `| head`.
        sys.exit(1)
    except Exception as error:
        if os.environ.get("SOKUHO_TRACEBACK", "0") not in ("", "0"):
            raise
        sys.exit(f"エラー: {_explained(error)}")


def _flush_output() -> None:
    """Left to the interpreter's exit, a failure to write would be shown as a traceback."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise


def _explained(error: Exception) -> str:
    from sokuho.logs import raised_at

    if isinstance(error, SokuhoError):
        return str(error)
    if isinstance(error, OSError) and str(error):
        where = f"{error.filename}: " if error.filename else ""
        return f"{where}{error.strerror or error}"
    return (
        f"予期しない障害が起きました({type(error).__name__}、{raised_at(error)})。"
        "SOKUHO_TRACEBACK=1 を付けて実行すると詳細を表示します。"
    )
