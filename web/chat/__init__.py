"""The conversation in a browser, for offices that may not use outside messengers."""
