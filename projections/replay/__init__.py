"""Replay: what each desk knew, moment by moment. It only reads."""
