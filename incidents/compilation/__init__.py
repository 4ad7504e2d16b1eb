"""What one prefecture decides while it adds up one disaster (第1の3(3))."""
