"""Loading ahead what is otherwise loaded on first use, so the first officer does not wait."""

from bot.reader import read
from incidents.times import system_clock


def warm_up() -> None:
    """It takes a moment, so call it in a thread."""
    from projections.forms import drawing, font  # noqa: F401

    font.width_of("即報", 10)
    read("中央1丁目のホテルで火災 9時10分覚知 負傷者2名 焼損面積30㎡", system_clock())
