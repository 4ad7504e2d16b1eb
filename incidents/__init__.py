"""Facts, criteria, aggregates, events, commands, and who may do what."""
