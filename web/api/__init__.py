"""The HTTP API, by which a dispatch system files and reads; see docs/api.md."""
