"""Reactions that tell people in chat. The wiring loads every module here."""
