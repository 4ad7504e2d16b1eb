"""The console, web chat, HTTP API and webhooks."""
