"""The page behind the acknowledgement link in a mail."""
