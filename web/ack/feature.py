from web.ack import page
from web.features import Feature

FEATURE = Feature([page.router])
