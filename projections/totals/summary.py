"""The totals as lines of text and as JSON, for chat and the command line."""

from typing import Any

from incidents.incident.describe import one_line
from incidents.times import iso
from projections.totals.adding import Totals
from projections.totals.filing import Proposal
from projections.totals.wording import annex, caveats

_ALWAYS_SHOWN = ("dead", "missing", "injured")
_BRIEF_NOTES, _BRIEF_LENGTH = 12, 160


def summary_lines(totals: Totals, proposal: Proposal, *, brief: bool = False) -> list[str]:
    """`brief` shortens the notes to fit a chat; it never leaves out a figure."""
    lines = [
        f"{figure.label} {figure.text}"
        for key, figure in totals.figures.items()
        if figure.given or key in _ALWAYS_SHOWN
    ]
    if proposal.filing.annex:
        lines.append(f"別紙(避難指示等) {len(proposal.filing.annex)}団体")
    if proposal.own_figures:
        lines.append(f"都道府県が自ら入力した値: {'、'.join(proposal.own_figures)}")
    notes = [f"※{caveat}" for caveat in caveats(totals)]
    notes += [
        f"※{overlap.source.label}の{'、'.join(overlap.passed_over)}は採っていません。"
        for overlap in totals.overlaps
        if overlap.passed_over
    ]
    shortened = [one_line(note, _BRIEF_LENGTH) for note in notes[:_BRIEF_NOTES]]
    cut = brief and (len(notes) > _BRIEF_NOTES or any(len(n) > _BRIEF_LENGTH for n in notes))
    lines += [*shortened, "※注記の全文はコンソールの「災害集計」にあります。"] if cut else notes
    if proposal.moves:
        lines.append(f"前の報からの変化: {'、'.join(proposal.moves)}")
    return lines


def totals_json(totals: Totals, proposal: Proposal) -> dict[str, Any]:
    facts = proposal.filing.facts
    return {
        "id": totals.disaster.id,
        "name": totals.disaster.name,
        "mode": totals.disaster.mode.value,
        "prefecture": totals.prefecture.id,
        "token": proposal.token,
        "next_report": proposal.filing.number,
        "incident": proposal.incident.id or None,
        "facts": facts.to_json(),
        "suspected_facts": facts.to_json(suspected=True),
        "figures": {
            key: {
                "text": figure.text,
                "by": figure.shares,
                "lacking": figure.lacking,
                "reconciled": figure.reconciled
                and {
                    "value": figure.reconciled.value,
                    "reason": figure.reconciled.reason,
                    "at": iso(figure.reconciled.stamp.at),
                    "moved": figure.moved,
                },
            }
            for key, figure in totals.figures.items()
        },
        "awaited": totals.awaited,
        "unheard": totals.unheard,
        "annex": [
            {
                "municipality": line.municipality,
                "facts": line.facts.to_json(),
                "suspected_facts": line.facts.to_json(suspected=True),
            }
            for line in annex(totals)
        ],
        "incidents": [
            {"id": m.id, "reporter": m.reporter, "not_counted": totals.why_not_counted(m) or None}
            for m in totals.members
        ],
        "overlaps": [
            {"id": o.source.incident_id, "passed_over": o.passed_over} for o in totals.overlaps
        ],
        "relief_act": [
            {"name": r.name, "lost": r.lost, "threshold": r.threshold, "standing": r.text}
            for r in totals.relief
        ],
    }
