from incidents.policy import Action
from web.admin import importing, organisations, users
from web.features import Feature, NavEntry

FEATURE = Feature(
    [users.router, organisations.router, importing.router],
    nav=[NavEntry("管理", "/admin", Action.ADMINISTER, order=90)],
)
