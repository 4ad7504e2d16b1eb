from incidents.policy import Action
from web.board import pages
from web.features import Feature, NavEntry

FEATURE = Feature([pages.router], nav=[NavEntry("ボード", "/", Action.VIEW, order=10)])
