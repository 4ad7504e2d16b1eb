"""The worst night, on purpose: see docs/faults.md."""
