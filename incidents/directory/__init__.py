"""Organisations and their users, kept as one stream."""
