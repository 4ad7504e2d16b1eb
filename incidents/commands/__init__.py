"""Everything that can be done. Each command checks, decides, and then records."""
