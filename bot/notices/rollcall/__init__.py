"""Roll calls in chat: the notices, the answers, and the desk's side."""
