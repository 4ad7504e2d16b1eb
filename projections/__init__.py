"""Everything derived from events: read models, forms, delivery, deadlines and totals."""
