"""The criteria of 火災・災害等即報要領: which form, whether to report, to whom, and why."""

from incidents.criteria.assessment import EDITIONS, assess, clause_title
from incidents.criteria.instructions import extra_items
from incidents.criteria.relief_act import lost_households, relief_act_threshold
from incidents.criteria.verdict import Finding, OpenQuestion, Standing, Verdict

__all__ = [
    "EDITIONS",
    "Finding",
    "OpenQuestion",
    "Standing",
    "Verdict",
    "assess",
    "clause_title",
    "extra_items",
    "lost_households",
    "relief_act_threshold",
]
