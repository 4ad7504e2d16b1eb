"""Sends mail and webhooks from the outbox."""

from functools import partial

from projections.delivery.working import deliver_all_shift
from projections.shift import Service
from sokuho.mailing import mail_config
from sokuho.wiring import Sokuho


def service(sokuho: Sokuho) -> Service:
    return partial(deliver_all_shift, sokuho.db, mail_config(sokuho.settings))
