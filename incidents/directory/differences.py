"""What an import changes in an organisation, as the command line and the console show it."""

from collections.abc import Iterator

from incidents.directory.state import Organisation


def differences(before: Organisation, after: Organisation) -> Iterator[tuple[str, str, str]]:
    """Each changed column, with its old and new value."""
    for (column, old), (_, new) in zip(before, after, strict=True):
        if old != new:
            yield column, _shown(old), _shown(new)


def _shown(value: object) -> str:
    text = " ".join(value) if isinstance(value, tuple) else "" if value is None else str(value)
    return text or "(なし)"
