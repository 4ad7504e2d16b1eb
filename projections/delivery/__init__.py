"""Carrying each 報 from the outbox to its desk, by mail or webhook."""
