"""One incident: its 報, deliveries and timeline, and what desks do with it."""
