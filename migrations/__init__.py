"""Alembic migrations. They own every table."""
