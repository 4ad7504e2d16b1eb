from web.access import account, sign_in
from web.features import Feature

FEATURE = Feature([sign_in.router, account.router])
