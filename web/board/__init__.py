"""The board: what needs action, then every open incident, and search."""
