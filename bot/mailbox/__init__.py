"""Messages in and replies out, stored so that a restart loses neither."""
