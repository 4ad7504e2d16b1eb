"""The audit's pages: statistics, exports, the check of a 照合値, and the access log."""
