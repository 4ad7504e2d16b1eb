"""The prefecture's totals in chat."""
