"""Finding the disaster that a telegram belongs to, and the areas that the directory lacks."""

import sqlalchemy as sa

from incidents.jma.bulletin import Bulletin
from incidents.jma.watch import Watch
from incidents.store.schema import Moment, metadata
from projections.projection import Projection, Row, source_column

jma_subjects = sa.Table(
    "jma_subjects",
    metadata,
    source_column(),
    sa.Column("subject", sa.Text, primary_key=True, index=True),
    sa.Column("watch", sa.Text, nullable=False),
    sa.Column("disaster_id", sa.Text, index=True),
    sa.Column("mode", sa.Text, nullable=False),
    sa.Column("family", sa.Text, nullable=False),
    # When the first and last telegrams with an alert were sent.
    sa.Column("first_at", Moment, nullable=False),
    sa.Column("last_at", Moment, nullable=False, index=True),
    sa.Column("in_force", sa.Boolean, nullable=False),
)

jma_unknown_areas = sa.Table(
    "jma_unknown_areas",
    metadata,
    source_column(),
    sa.Column("number", sa.Integer, primary_key=True),
    sa.Column("area", sa.Text, nullable=False),
    sa.Column("name", sa.Text, nullable=False),
    sa.Column("prefecture", sa.Text, nullable=False),
    sa.Column("label", sa.Text, nullable=False),
    sa.Column("at", Moment, nullable=False, index=True),
)


def _subjects(watch: Watch) -> list[Row]:
    by_subject: dict[str, list[Bulletin]] = {}
    for bulletin in watch.bulletins:
        by_subject.setdefault(bulletin.subject, []).append(bulletin)
    rows = []
    for subject, bulletins in by_subject.items():
        alerting = [bulletin for bulletin in bulletins if bulletin.alerts] or bulletins
        rows.append(
            {
                "subject": subject,
                "watch": watch.id,
                "disaster_id": watch.disaster_id,
                "mode": watch.mode.value,
                "family": bulletins[0].hazard.family.value,
                "first_at": alerting[0].sent_at,
                "last_at": alerting[-1].sent_at,
                "in_force": bool(bulletins[-1].alerts),
            }
        )
    return rows


def _unknown_areas(watch: Watch) -> list[Row]:
    return [
        {"number": number, **gap.model_dump(), "at": watch.gap_found_at}
        for number, gap in enumerate(watch.gaps)
        if not gap.is_region
    ]


PROJECTIONS = [
    Projection(jma_subjects, Watch, _subjects),
    Projection(jma_unknown_areas, Watch, _unknown_areas),
]
