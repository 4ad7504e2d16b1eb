"""A prefecture's totals for one disaster, added up from its municipalities' reports."""
