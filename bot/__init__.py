"""The conversation, the Japanese reader, and one adapter per messenger."""
