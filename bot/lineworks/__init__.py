"""The LINE WORKS adapter, for its API 2.0."""
