"""Reactions that record further events. The wiring loads every module here."""
