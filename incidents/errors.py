"""One exception class per kind of failure. Each message is written for the person who sees it."""


class SokuhoError(Exception):
    """A failure that is shown as one clear message, never as a traceback."""


class InvalidInput(SokuhoError):
    """A value, file or setting is wrong; the message names it."""


class TooLarge(InvalidInput):
    """Input is past a stated limit."""


class NotFound(SokuhoError):
    """It does not exist, or lies outside the caller's area."""


class Forbidden(SokuhoError):
    """The caller may see it but may not do this to it."""


class Refused(SokuhoError):
    """The command makes no sense in the current state."""


class HistoryAltered(SokuhoError):
    """Stored events do not match their hash chain."""


class StorageError(SokuhoError):
    """The database cannot be opened or used."""
