"""Proof of what was reported: bundles that can be checked anywhere, and recipients' digests."""
