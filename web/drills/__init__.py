"""Drills in the console: scenarios, control, the review, and replay."""
