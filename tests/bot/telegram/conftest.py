from tests.support.telegram_rig import api, bot, echo  # noqa: F401
