"""Drills as controllers and players see them: control, cards, the review, comparison."""
