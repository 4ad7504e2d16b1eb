from web.api import document, filing, reading
from web.features import Feature

FEATURE = Feature([filing.router, reading.router, document.router])
