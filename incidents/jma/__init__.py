"""What JMA has announced, and the duties to report that followed."""
