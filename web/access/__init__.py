"""Signing in, and the secrets behind it: passwords, one-time codes, sessions and tokens."""
