from web.access import sign_in
from web.features import Feature

FEATURE = Feature([sign_in.router])
