"""Applying one telegram: record it, then bring every duty in line with all that JMA has said."""

from collections.abc import Sequence
from dataclasses import dataclass

import sqlalchemy as sa

from incidents.criteria import assess
from incidents.facts import Facts
from incidents.incident.report import Decision
from incidents.jma.bulletin import Bulletin
from incidents.jma.duty import NEWS, Cause, Duty, Gap
from incidents.jma.watch import JMA, DutiesChanged, TelegramReceived, Watch
from incidents.store.transaction import Transaction
from intake.jma import grouping
from intake.jma.areas import Areas
from intake.jma.causes import situation_after, strongest
from intake.jma.drafts import Drafts
from intake.jma.facts import facts_of
from intake.jma.tables import jma_calm
from intake.jma.twins import find_twins


@dataclass(frozen=True)
class Obligation:
    org: str
    incident: str
    causes: tuple[Cause, ...]
    """Those that this telegram states, as they now stand."""
    decision: Decision
    """On those causes alone, whatever else the incident holds."""
    new: bool
    """This telegram created or raised it."""


@dataclass(frozen=True)
class Applied:
    obligations: tuple[Obligation, ...] = ()
    changed: tuple[Duty, ...] = ()
    gaps: tuple[Gap, ...] = ()
    disaster_id: str | None = None
    repeated: bool = False


def apply_bulletin(tx: Transaction, bulletin: Bulletin, *, quiet: bool = False) -> Applied:
    """`quiet` opens and amends drafts without telling or reminding anybody."""
    areas = Areas(tx.directory)
    watch = grouping.watch_of(tx, bulletin)
    arrived = [bulletin]
    if watch is None:
        calm = _latest_calm(tx, bulletin)
        later = calm if calm and calm.order > bulletin.order else None
        if not areas.prefectures(bulletin.alerts):
            if later is None:
                _keep_calm(tx, bulletin)
            return Applied(repeated=calm == bulletin)
        watch = grouping.watch_to_join(tx, bulletin, areas)
        arrived += [later] if later else []
    repeated = bulletin in watch.bulletins
    for one in () if repeated else arrived:
        tx.record(watch, TelegramReceived(bulletin=one), JMA)
    stated: dict[str, set[str]] = {}
    for org, key in strongest(bulletin, areas):
        stated.setdefault(org, set()).add(key)
    changed = _settle(tx, watch, areas, set(stated), quiet)
    named = {(alert.area, alert.name) for alert in bulletin.alerts}
    return Applied(
        obligations=_obligations(tx, watch, stated, changed),
        changed=changed,
        gaps=tuple(gap for gap in watch.gaps if (gap.area, gap.name) in named),
        disaster_id=watch.disaster_id,
        repeated=repeated,
    )


def _settle(
    tx: Transaction, watch: Watch, areas: Areas, named: set[str], quiet: bool
) -> tuple[Duty, ...]:
    situation = situation_after(watch.bulletins, areas)
    causes: dict[str, Sequence[Cause]] = {
        org: tuple(sorted(situation.causes.get(org, {}).values(), key=lambda c: (c.at, c.key)))
        for org in sorted({*situation.causes, *watch.duties})
    }
    obliged = {
        org: found
        for org, found in causes.items()
        if org not in watch.duties and any(cause.obliges for cause in found)
    }
    twins = find_twins(tx, watch, obliged) if obliged else {}
    changed: list[Duty] = []
    disaster = (
        grouping.disaster_of(tx, watch, twins, obliged) if obliged or watch.disaster_id else None
    )
    if disaster:
        drafts = Drafts(tx, disaster, quiet)
        for org, duty in watch.duties.items():
            is_due = org in named and not quiet
            if causes[org] != duty.causes or (is_due and not duty.told):
                changed.append(drafts.follow(duty, causes[org]))
            elif is_due and (rehomed := drafts.rehome(duty)):
                changed.append(rehomed)
        changed += [drafts.begin(org, found, twins.get(org)) for org, found in obliged.items()]
    change = DutiesChanged(
        disaster_id=disaster.id if disaster else None,
        duties=tuple(changed),
        gaps_found=tuple(gap for gap in situation.gaps if gap not in watch.gaps),
        gaps_closed=tuple(gap for gap in watch.gaps if gap not in situation.gaps),
        quiet=quiet,
    )
    if change.duties or change.gaps_found or change.gaps_closed:
        tx.record(watch, change, JMA)
    return change.duties


def _obligations(
    tx: Transaction, watch: Watch, stated: dict[str, set[str]], changed: tuple[Duty, ...]
) -> tuple[Obligation, ...]:
    news = {duty.org for duty in changed if duty.outcome in NEWS}
    decisions: dict[tuple[Cause, ...], Decision] = {}
    obligations = []
    for org in sorted(stated.keys() & watch.duties.keys()):
        duty = watch.duties[org]
        causes = tuple(cause for cause in duty.causes if cause.obliges and cause.key in stated[org])
        if not causes:
            continue
        if causes not in decisions:
            decisions[causes] = Decision.of(assess(Facts().updated(facts_of(causes)), tx.now))
        obligations.append(Obligation(org, duty.incident, causes, decisions[causes], org in news))
    return tuple(obligations)


def _latest_calm(tx: Transaction, bulletin: Bulletin) -> Bulletin | None:
    kept = sa.select(jma_calm.c.bulletin).where(jma_calm.c.series == _calm_key(bulletin))
    stored = tx.execute(kept).scalar()
    return Bulletin.model_validate_json(stored) if stored else None


def _keep_calm(tx: Transaction, bulletin: Bulletin) -> None:
    key = _calm_key(bulletin)
    tx.execute(jma_calm.delete().where(jma_calm.c.series == key))
    row = {"series": key, "bulletin": bulletin.model_dump_json(), "received_at": tx.now}
    tx.execute(jma_calm.insert(), row)


def _calm_key(bulletin: Bulletin) -> str:
    return f"{bulletin.mode}:{bulletin.series}"
