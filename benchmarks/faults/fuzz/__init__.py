"""Seeded mutation of everything that Sokuho reads."""
