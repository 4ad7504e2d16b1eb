"""Where each cell lies on each form."""
