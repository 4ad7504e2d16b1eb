"""Benchmarks and fault runs against real processes."""
