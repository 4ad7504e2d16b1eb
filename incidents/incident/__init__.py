"""The incident stream: its state, its events, and the pure rules of routing and deadlines."""
