"""Running Sokuho: health, diagnosis, backup, restore, moving and erasure."""
