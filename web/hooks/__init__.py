"""Where messengers deliver messages. Each proves itself with a secret, not a session."""
