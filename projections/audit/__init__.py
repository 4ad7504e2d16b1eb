"""How promptly 本番 incidents were reported, forwarded and acknowledged; see docs/audit.md."""
