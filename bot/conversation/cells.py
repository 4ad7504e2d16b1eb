"""Which of a form's cells are still worth asking for, in order."""

from collections.abc import Iterator

from incidents.catalogue import CATALOGUE, FactType, facts_of
from incidents.criteria import Verdict, extra_items
from incidents.criteria.questions import WORDING
from incidents.facts import Facts
from incidents.incident.state import Incident

# Flags that are circled or written on a form. The others only serve the criteria.
_FLAG_CELLS = {
    *("explosion", "leak", "rescue_needed", "headquarters_set_up", "sdf_requested"),
    *("evacuation_emergency", "evacuation_order", "evacuation_elderly"),
}
_NOT_CELLS = {
    *("form", "coordinates", "population", "tank_kl", "leaked_kl", "affected_m2", "nuclear_site"),
    *("triage_black", "triage_red", "triage_yellow", "triage_green", "vehicle", "building_use"),
    *("tsunami_alert", "volcanic_alert", "crew_dead", "crew_injured", "fire_floor", "evacuees"),
    # 記入要領 asks for these only in some incidents.
    *("surroundings", "fire_protection", "discovery", "escape", "spread_reason", "burned_district"),
    *("victim_care", "forest_situation", "vegetation", "aerial_details", "vehicle_details"),
    *("vehicle_damage", "exposed", "contaminated", "nuclear_protection"),
}
# A cell is pointless once the fact that it details is known to be nil.
_DETAILS = {
    "dead": ("dead_details", "death_reason", "related_dead"),
    "injured": ("serious", "moderate", "minor", "badly_wounded", "lightly_wounded", "transported"),
    "transported": ("serious_transported", "moderate_transported", "minor_transported"),
    "headquarters_set_up": ("headquarters",),
    "sdf_requested": ("sdf_details",),
    "helicopters": ("helicopter_people", "helicopter_equipment"),
    **{
        flag: tuple(key for key in CATALOGUE if key.startswith(f"{flag}_"))
        for flag in ("evacuation_emergency", "evacuation_order", "evacuation_elderly")
    },
}
_EXAMPLES = {FactType.TIME: "(例: 23:40)", FactType.TEXT: ""}


def unknown_cells(incident: Incident, verdict: Verdict) -> Iterator[str]:
    """記入要領's extra items, the most decisive questions, and then the form from its top."""
    facts = incident.facts
    cells = [spec.key for spec in facts_of(incident.form)] if incident.form else []
    keys = [
        *(extra_items(facts, verdict) if incident.reports else ()),
        *(question.key for question in verdict.questions[:3]),
        *(key for key in cells if _is_cell(key) and not _is_pointless(key, facts)),
        *extra_items(facts, verdict),
    ]
    for key in dict.fromkeys(keys):
        if key not in facts or (key == "aware_at" and key not in incident.draft.facts):
            yield key


def question_for(key: str) -> str:
    spec = CATALOGUE[key]
    if key in WORDING:
        return WORDING[key]
    if spec.type is FactType.FLAG:
        return f"{spec.label}はありますか？"
    hint = _EXAMPLES.get(spec.type, f"(単位: {spec.unit})" if spec.unit else "")
    return f"{spec.label}を教えてください。{hint}"


def _is_cell(key: str) -> bool:
    return key in _FLAG_CELLS if CATALOGUE[key].type is FactType.FLAG else key not in _NOT_CELLS


def _is_pointless(key: str, facts: Facts) -> bool:
    if key == "forest_ha":
        return facts.text("fire_type") not in (None, "forest")
    return any(
        key in details and whole in facts and not facts.value(whole)
        for whole, details in _DETAILS.items()
    )
