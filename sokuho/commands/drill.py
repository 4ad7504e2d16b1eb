from sokuho.drill_commands import app

__all__ = ["app"]
