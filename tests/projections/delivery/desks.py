from incidents.commands.organisations import import_organisations
from tests.support.world import IWATE

PREFECTURE, FDMA, MIYAGI_DESK = "iwate@example.org", "fdma@example.org", "miyagi@example.org"


def readdress(world, org=IWATE, **addresses):
    with world.db.read() as tx:
        changed = tx.directory.org(org).model_copy(update=addresses)
    world.do("fdma-admin", import_organisations, [changed])


def statuses(world, incident_id):
    return [(d.owed.route.value, d.status.value) for d in world.incident(incident_id).deliveries]


def attempts(world, incident_id, delivery=1):
    tried = world.incident(incident_id).delivery(delivery).attempts
    return [[result.outcome.value for result in attempt.results] for attempt in tried]


def detail(world, incident_id, delivery=1):
    return world.incident(incident_id).delivery(delivery).attempts[-1].results[0].detail
