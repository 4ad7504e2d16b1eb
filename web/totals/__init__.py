"""The prefecture's totals in the console."""
