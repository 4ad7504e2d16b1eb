"""Administration: users, the directory and routing policy, within the administrator's area."""
