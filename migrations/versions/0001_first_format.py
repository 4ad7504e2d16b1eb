"""The first format."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy_utils import UUIDType  # type: ignore[import-untyped]

revision = "0001"
down_revision = None

SERIAL = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "access_log",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("viewer", sa.Text(), nullable=False),
        sa.Column("viewer_name", sa.Text(), nullable=False),
        sa.Column("viewer_org", sa.Text(), nullable=False),
        sa.Column("viewer_prefecture", sa.Text(), nullable=False),
        sa.Column("channel", sa.Text(), nullable=False),
        sa.Column("what", sa.Text(), nullable=False),
        sa.Column("detail", sa.Text(), nullable=False),
        sa.Column("incident", sa.Text(), nullable=False),
        sa.Column("incident_org", sa.Text(), nullable=False),
        sa.Column("incident_prefecture", sa.Text(), nullable=False),
        sa.Column("incident_at_fdma", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("source", name=op.f("pk_access_log")),
    )
    op.create_index(op.f("ix_access_log_at"), "access_log", ["at"], unique=False)
    op.create_index(
        op.f("ix_access_log_incident_viewer_at"),
        "access_log",
        ["incident", "viewer", "at"],
        unique=False,
    )
    op.create_table(
        "access_tokens",
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("user_id", sa.Text(), nullable=False),
        sa.Column("label", sa.Text(), nullable=False),
        sa.Column("issued_at", sa.DateTime(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("digest", name=op.f("pk_access_tokens")),
    )
    op.create_index(
        op.f("ix_access_tokens_expires_at"), "access_tokens", ["expires_at"], unique=False
    )
    op.create_index(op.f("ix_access_tokens_user_id"), "access_tokens", ["user_id"], unique=False)
    op.create_table(
        "api_answers",
        sa.Column("user_id", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("incident", sa.Text(), nullable=False),
        sa.Column("answer", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("user_id", "key", name=op.f("pk_api_answers")),
    )
    op.create_index(op.f("ix_api_answers_at"), "api_answers", ["at"], unique=False)
    op.create_table(
        "audit_list",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("routed", sa.Boolean(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("org", sa.Text(), nullable=False),
        sa.Column("prefecture", sa.Text(), nullable=False),
        sa.Column("municipality", sa.Text(), nullable=False),
        sa.Column("aware_at", sa.DateTime(), nullable=False),
        sa.Column("measures", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("source", "routed", name=op.f("pk_audit_list")),
    )
    op.create_index(
        op.f("ix_audit_list_org_routed_aware_at"),
        "audit_list",
        ["org", "routed", "aware_at"],
        unique=False,
    )
    op.create_index(
        op.f("ix_audit_list_prefecture_routed_aware_at"),
        "audit_list",
        ["prefecture", "routed", "aware_at"],
        unique=False,
    )
    op.create_index(
        op.f("ix_audit_list_routed_aware_at"), "audit_list", ["routed", "aware_at"], unique=False
    )
    op.create_table(
        "board_tasks",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("org", sa.Text(), nullable=False),
        sa.Column("task", sa.Text(), nullable=False),
        sa.Column("mode", sa.Text(), nullable=False),
        sa.Column("incident", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("source", "org", "task", name=op.f("pk_board_tasks")),
    )
    op.create_index(
        op.f("ix_board_tasks_org_mode_task_at_incident"),
        "board_tasks",
        ["org", "mode", "task", "at", "incident"],
        unique=False,
    )
    op.create_table(
        "chat_inbox",
        sa.Column("id", SERIAL, nullable=False),
        sa.Column("channel", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("received_at", sa.DateTime(), nullable=False),
        sa.Column("user_id", sa.Text(), nullable=True),
        sa.Column("album", sa.Text(), nullable=True),
        sa.Column("waiting_in", sa.Text(), nullable=True),
        sa.Column("letter", sa.LargeBinary(), nullable=True),
        sa.Column("failures", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_chat_inbox")),
        sa.UniqueConstraint("channel", "key", name=op.f("uq_chat_inbox_channel_key")),
        sqlite_autoincrement=True,
    )
    op.create_index(
        op.f("ix_chat_inbox_account_kind_received_at"),
        "chat_inbox",
        ["account", "kind", "received_at"],
        unique=False,
    )
    op.create_index(
        op.f("ix_chat_inbox_kind_received_at"), "chat_inbox", ["kind", "received_at"], unique=False
    )
    op.create_index(op.f("ix_chat_inbox_received_at"), "chat_inbox", ["received_at"], unique=False)
    op.create_table(
        "chat_lines",
        sa.Column("id", SERIAL, nullable=False),
        sa.Column("user_id", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("reply", sa.LargeBinary(), nullable=True),
        sa.Column("content", sa.Text(), nullable=True),
        sa.Column("shown", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_chat_lines")),
        sqlite_autoincrement=True,
    )
    op.create_index(op.f("ix_chat_lines_at"), "chat_lines", ["at"], unique=False)
    op.create_index(op.f("ix_chat_lines_user_id_id"), "chat_lines", ["user_id", "id"], unique=False)
    op.create_table(
        "chat_outbox",
        sa.Column("id", SERIAL, nullable=False),
        sa.Column("channel", sa.Text(), nullable=False),
        sa.Column("chat", sa.Text(), nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("user_id", sa.Text(), nullable=True),
        sa.Column("reply", sa.LargeBinary(), nullable=False),
        sa.Column("is_answer", sa.Integer(), nullable=False),
        sa.Column("queued_at", sa.DateTime(), nullable=False),
        sa.Column("not_before", sa.DateTime(), nullable=False),
        sa.Column("parts_sent", sa.Integer(), nullable=False),
        sa.Column("failures", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_chat_outbox")),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "chat_statements",
        sa.Column("message", sa.Text(), nullable=False),
        sa.Column("incident", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("message", name=op.f("pk_chat_statements")),
    )
    op.create_table(
        "contents",
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("salt", sa.LargeBinary(), nullable=True),
        sa.Column("data", sa.LargeBinary(), nullable=True),
        sa.PrimaryKeyConstraint("digest", name=op.f("pk_contents")),
    )
    op.create_table(
        "conversations",
        sa.Column("user_id", sa.Text(), nullable=False),
        sa.Column("held_to", sa.Text(), nullable=False),
        sa.Column("memory", sa.Text(), nullable=False),
        sa.Column("nudge_at", sa.DateTime(), nullable=True),
        sa.PrimaryKeyConstraint("user_id", "held_to", name=op.f("pk_conversations")),
    )
    op.create_index(op.f("ix_conversations_nudge_at"), "conversations", ["nudge_at"], unique=False)
    op.create_table(
        "delivery_claims",
        sa.Column("incident", sa.Text(), nullable=False),
        sa.Column("delivery", sa.Integer(), nullable=False),
        sa.Column("worker", sa.Text(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("incident", "delivery", name=op.f("pk_delivery_claims")),
    )
    op.create_table(
        "disaster_list",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("disaster_type", sa.Text(), nullable=False),
        sa.Column("mode", sa.Text(), nullable=False),
        sa.Column("drill_id", sa.Text(), nullable=True),
        sa.Column("began_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("source", name=op.f("pk_disaster_list")),
        sa.UniqueConstraint("id", name=op.f("uq_disaster_list_id")),
    )
    op.create_index(op.f("ix_disaster_list_began_at"), "disaster_list", ["began_at"], unique=False)
    op.create_table(
        "disaster_names",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("disaster_id", sa.Text(), nullable=False),
        sa.Column("prefecture", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("source", name=op.f("pk_disaster_names")),
    )
    op.create_index(
        op.f("ix_disaster_names_disaster_id_prefecture"),
        "disaster_names",
        ["disaster_id", "prefecture"],
        unique=False,
    )
    op.create_table(
        "disaster_reports",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("prefecture", sa.Text(), nullable=False),
        sa.Column("disaster_id", sa.Text(), nullable=False),
        sa.Column("active", sa.Boolean(), nullable=False),
        sa.Column("opened_at", sa.DateTime(), nullable=False),
        sa.Column("member", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("source", name=op.f("pk_disaster_reports")),
        sa.UniqueConstraint("id", name=op.f("uq_disaster_reports_id")),
    )
    op.create_index(
        op.f("ix_disaster_reports_disaster_id_prefecture_opened_at"),
        "disaster_reports",
        ["disaster_id", "prefecture", "opened_at"],
        unique=False,
    )
    op.create_index(
        op.f("ix_disaster_reports_prefecture_opened_at"),
        "disaster_reports",
        ["prefecture", "opened_at"],
        unique=False,
    )
    op.create_table(
        "drill_list",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("scenario_id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("org", sa.Text(), nullable=False),
        sa.Column("participants", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("held_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("source", name=op.f("pk_drill_list")),
        sa.UniqueConstraint("id", name=op.f("uq_drill_list_id")),
    )
    op.create_index(op.f("ix_drill_list_held_at"), "drill_list", ["held_at"], unique=False)
    op.create_index(op.f("ix_drill_list_org"), "drill_list", ["org"], unique=False)
    op.create_table(
        "drill_players",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("user_id", sa.Text(), nullable=False),
        sa.Column("org", sa.Text(), nullable=False),
        sa.Column("drill_id", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("source", "user_id", name=op.f("pk_drill_players")),
    )
    op.create_index(op.f("ix_drill_players_org"), "drill_players", ["org"], unique=False)
    op.create_index(op.f("ix_drill_players_user_id"), "drill_players", ["user_id"], unique=False)
    op.create_table(
        "incident_list",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("mode", sa.Text(), nullable=False),
        sa.Column("drill_id", sa.Text(), nullable=True),
        sa.Column("org", sa.Text(), nullable=False),
        sa.Column("org_name", sa.Text(), nullable=False),
        sa.Column("former_org", sa.Text(), nullable=True),
        sa.Column("prefecture", sa.Text(), nullable=False),
        sa.Column("municipality", sa.Text(), nullable=False),
        sa.Column("at_fdma", sa.Boolean(), nullable=False),
        sa.Column("assignee", sa.Text(), nullable=False),
        sa.Column("disaster_id", sa.Text(), nullable=True),
        sa.Column("parent_id", sa.Text(), nullable=True),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("active", sa.Boolean(), nullable=False),
        sa.Column("form", sa.Text(), nullable=True),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("casualties", sa.Text(), nullable=False),
        sa.Column("clauses", sa.Text(), nullable=False),
        sa.Column("direct", sa.Boolean(), nullable=False),
        sa.Column("reports", sa.Integer(), nullable=False),
        sa.Column("unfiled", sa.Boolean(), nullable=False),
        sa.Column("opened_at", sa.DateTime(), nullable=False),
        sa.Column("aware_at", sa.DateTime(), nullable=False),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.Column("deadline", sa.DateTime(), nullable=True),
        sa.Column("forward_at", sa.DateTime(), nullable=True),
        sa.Column("unacknowledged_by", sa.Text(), nullable=False),
        sa.Column("failing", sa.Boolean(), nullable=False),
        sa.Column("search_text", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("source", name=op.f("pk_incident_list")),
        sa.UniqueConstraint("id", name=op.f("uq_incident_list_id")),
    )
    op.create_index(
        op.f("ix_incident_list_disaster_id"), "incident_list", ["disaster_id"], unique=False
    )
    op.create_index(op.f("ix_incident_list_drill_id"), "incident_list", ["drill_id"], unique=False)
    op.create_index(
        op.f("ix_incident_list_former_org_mode_active_opened_at_id"),
        "incident_list",
        ["former_org", "mode", "active", "opened_at", "id"],
        unique=False,
    )
    op.create_index(
        op.f("ix_incident_list_opened_at"), "incident_list", ["opened_at"], unique=False
    )
    op.create_index(
        op.f("ix_incident_list_org_active_opened_at"),
        "incident_list",
        ["org", "active", "opened_at"],
        unique=False,
    )
    op.create_index(
        op.f("ix_incident_list_org_mode_active_opened_at_id"),
        "incident_list",
        ["org", "mode", "active", "opened_at", "id"],
        unique=False,
    )
    op.create_index(
        op.f("ix_incident_list_prefecture_active_opened_at"),
        "incident_list",
        ["prefecture", "active", "opened_at"],
        unique=False,
    )
    op.create_index(
        op.f("ix_incident_list_prefecture_mode_active_opened_at_id"),
        "incident_list",
        ["prefecture", "mode", "active", "opened_at", "id"],
        unique=False,
    )
    op.create_table(
        "invitations",
        sa.Column("user_id", sa.Text(), nullable=False),
        sa.Column("code_digest", sa.Text(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("user_id", name=op.f("pk_invitations")),
        sa.UniqueConstraint("code_digest", name=op.f("uq_invitations_code_digest")),
    )
    op.create_table(
        "jma_calm",
        sa.Column("series", sa.Text(), nullable=False),
        sa.Column("bulletin", sa.Text(), nullable=False),
        sa.Column("received_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("series", name=op.f("pk_jma_calm")),
    )
    op.create_index(op.f("ix_jma_calm_received_at"), "jma_calm", ["received_at"], unique=False)
    op.create_table(
        "jma_entries",
        sa.Column("url", sa.Text(), nullable=False),
        sa.Column("listed_at", sa.DateTime(), nullable=False),
        sa.Column("seen_at", sa.DateTime(), nullable=False),
        sa.Column("due_at", sa.DateTime(), nullable=True),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("problem", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("url", name=op.f("pk_jma_entries")),
    )
    op.create_index(op.f("ix_jma_entries_due_at"), "jma_entries", ["due_at"], unique=False)
    op.create_index(op.f("ix_jma_entries_listed_at"), "jma_entries", ["listed_at"], unique=False)
    op.create_table(
        "jma_feeds",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("etag", sa.Text(), nullable=False),
        sa.Column("last_modified", sa.Text(), nullable=False),
        sa.Column("read_at", sa.DateTime(), nullable=True),
        sa.Column("updated_at", sa.DateTime(), nullable=True),
        sa.Column("problem", sa.Text(), nullable=False),
        sa.Column("missed_from", sa.DateTime(), nullable=True),
        sa.Column("missed_until", sa.DateTime(), nullable=True),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_jma_feeds")),
    )
    op.create_table(
        "jma_subjects",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("watch", sa.Text(), nullable=False),
        sa.Column("disaster_id", sa.Text(), nullable=True),
        sa.Column("mode", sa.Text(), nullable=False),
        sa.Column("family", sa.Text(), nullable=False),
        sa.Column("first_at", sa.DateTime(), nullable=False),
        sa.Column("last_at", sa.DateTime(), nullable=False),
        sa.Column("in_force", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("source", "subject", name=op.f("pk_jma_subjects")),
    )
    op.create_index(
        op.f("ix_jma_subjects_disaster_id"), "jma_subjects", ["disaster_id"], unique=False
    )
    op.create_index(op.f("ix_jma_subjects_last_at"), "jma_subjects", ["last_at"], unique=False)
    op.create_index(op.f("ix_jma_subjects_subject"), "jma_subjects", ["subject"], unique=False)
    op.create_table(
        "jma_unknown_areas",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("area", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("prefecture", sa.Text(), nullable=False),
        sa.Column("label", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("source", "number", name=op.f("pk_jma_unknown_areas")),
    )
    op.create_index(op.f("ix_jma_unknown_areas_at"), "jma_unknown_areas", ["at"], unique=False)
    op.create_table(
        "leases",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("holder", sa.Text(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_leases")),
    )
    op.create_table(
        "outbox",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("delivery", sa.Integer(), nullable=False),
        sa.Column("incident", sa.Text(), nullable=False),
        sa.Column("mode", sa.Text(), nullable=False),
        sa.Column("desk", sa.Text(), nullable=False),
        sa.Column("medium", sa.Text(), nullable=False),
        sa.Column("priority", sa.Integer(), nullable=False),
        sa.Column("owed_at", sa.DateTime(), nullable=False),
        sa.Column("due_at", sa.DateTime(), nullable=True),
        sa.Column("failed", sa.Boolean(), nullable=False),
        sa.Column("revivable", sa.Boolean(), nullable=False),
        sa.Column("retrying", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("source", "delivery", name=op.f("pk_outbox")),
    )
    op.create_index(op.f("ix_outbox_desk_failed"), "outbox", ["desk", "failed"], unique=False)
    op.create_index(op.f("ix_outbox_due_at"), "outbox", ["due_at"], unique=False)
    op.create_table(
        "passwords",
        sa.Column("user_id", sa.Text(), nullable=False),
        sa.Column("hash", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("user_id", name=op.f("pk_passwords")),
    )
    op.create_table(
        "projection_positions",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("position", SERIAL, nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_projection_positions")),
    )
    op.create_table(
        "roll_call_list",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("prefecture", sa.Text(), nullable=False),
        sa.Column("mode", sa.Text(), nullable=False),
        sa.Column("drill_id", sa.Text(), nullable=True),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("sent_at", sa.DateTime(), nullable=False),
        sa.Column("deadline", sa.DateTime(), nullable=False),
        sa.Column("closed", sa.Boolean(), nullable=False),
        sa.Column("respondents", sa.Text(), nullable=False),
        sa.Column("silent", sa.Text(), nullable=False),
        sa.Column("troubled", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("source", name=op.f("pk_roll_call_list")),
        sa.UniqueConstraint("id", name=op.f("uq_roll_call_list_id")),
    )
    op.create_index(
        op.f("ix_roll_call_list_drill_id"), "roll_call_list", ["drill_id"], unique=False
    )
    op.create_index(
        op.f("ix_roll_call_list_prefecture_sent_at"),
        "roll_call_list",
        ["prefecture", "sent_at"],
        unique=False,
    )
    op.create_table(
        "routed_list",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("mode", sa.Text(), nullable=False),
        sa.Column("drill_id", sa.Text(), nullable=True),
        sa.Column("org", sa.Text(), nullable=False),
        sa.Column("org_name", sa.Text(), nullable=False),
        sa.Column("former_org", sa.Text(), nullable=True),
        sa.Column("prefecture", sa.Text(), nullable=False),
        sa.Column("municipality", sa.Text(), nullable=False),
        sa.Column("at_fdma", sa.Boolean(), nullable=False),
        sa.Column("assignee", sa.Text(), nullable=False),
        sa.Column("disaster_id", sa.Text(), nullable=True),
        sa.Column("parent_id", sa.Text(), nullable=True),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("active", sa.Boolean(), nullable=False),
        sa.Column("form", sa.Text(), nullable=True),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("casualties", sa.Text(), nullable=False),
        sa.Column("clauses", sa.Text(), nullable=False),
        sa.Column("direct", sa.Boolean(), nullable=False),
        sa.Column("reports", sa.Integer(), nullable=False),
        sa.Column("unfiled", sa.Boolean(), nullable=False),
        sa.Column("opened_at", sa.DateTime(), nullable=False),
        sa.Column("aware_at", sa.DateTime(), nullable=False),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.Column("deadline", sa.DateTime(), nullable=True),
        sa.Column("forward_at", sa.DateTime(), nullable=True),
        sa.Column("unacknowledged_by", sa.Text(), nullable=False),
        sa.Column("failing", sa.Boolean(), nullable=False),
        sa.Column("search_text", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("source", name=op.f("pk_routed_list")),
        sa.UniqueConstraint("id", name=op.f("uq_routed_list_id")),
    )
    op.create_index(
        op.f("ix_routed_list_disaster_id"), "routed_list", ["disaster_id"], unique=False
    )
    op.create_index(op.f("ix_routed_list_drill_id"), "routed_list", ["drill_id"], unique=False)
    op.create_index(
        op.f("ix_routed_list_mode_active_opened_at_id"),
        "routed_list",
        ["mode", "active", "opened_at", "id"],
        unique=False,
    )
    op.create_index(op.f("ix_routed_list_opened_at"), "routed_list", ["opened_at"], unique=False)
    op.create_table(
        "running_clocks",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("source", name=op.f("pk_running_clocks")),
    )
    op.create_table(
        "scenario_list",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("org", sa.Text(), nullable=False),
        sa.Column("injects", sa.Integer(), nullable=False),
        sa.Column("saved_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("source", name=op.f("pk_scenario_list")),
        sa.UniqueConstraint("id", name=op.f("uq_scenario_list_id")),
    )
    op.create_index(op.f("ix_scenario_list_org"), "scenario_list", ["org"], unique=False)
    op.create_table(
        "sign_in_attempts",
        sa.Column("id", SERIAL, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_sign_in_attempts")),
    )
    op.create_index(
        op.f("ix_sign_in_attempts_address"), "sign_in_attempts", ["address"], unique=False
    )
    op.create_index(op.f("ix_sign_in_attempts_at"), "sign_in_attempts", ["at"], unique=False)
    op.create_index(op.f("ix_sign_in_attempts_name"), "sign_in_attempts", ["name"], unique=False)
    op.create_table(
        "signing_keys",
        sa.Column("purpose", sa.Text(), nullable=False),
        sa.Column("key", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("purpose", name=op.f("pk_signing_keys")),
    )
    op.create_table(
        "stored_events",
        sa.Column("id", SERIAL, nullable=False),
        sa.Column("originator_id", UUIDType(), nullable=False),
        sa.Column("originator_version", SERIAL, nullable=False),
        sa.Column("topic", sa.Text(), nullable=False),
        sa.Column("state", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_stored_events")),
    )
    op.create_index(
        "stored_events_aggregate_idx",
        "stored_events",
        ["originator_id", "originator_version"],
        unique=True,
    )
    op.create_table(
        "stream_heads",
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("stream", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("kind", "stream", name=op.f("pk_stream_heads")),
    )
    op.create_table(
        "timers",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("clock", sa.Text(), nullable=False),
        sa.Column("due_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("source", "name", name=op.f("pk_timers")),
    )
    op.create_index(op.f("ix_timers_clock_due_at"), "timers", ["clock", "due_at"], unique=False)
    op.create_table(
        "totp_secrets",
        sa.Column("user_id", sa.Text(), nullable=False),
        sa.Column("secret", sa.Text(), nullable=False),
        sa.Column("used_step", sa.BigInteger(), nullable=True),
        sa.PrimaryKeyConstraint("user_id", name=op.f("pk_totp_secrets")),
    )
