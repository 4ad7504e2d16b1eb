"""Roll calls in the console."""
