from incidents.policy import Action
from web.chat import pages
from web.features import Feature, NavEntry

FEATURE = Feature([pages.router], nav=[NavEntry("チャット", "/chat", Action.VIEW, order=20)])
