"""The event store: one database, one transaction, and a hash chain over each stream."""
