from web.features import Feature
from web.incident import actions, files, organising, page

FEATURE = Feature([page.router, files.router, actions.router, organising.router])
