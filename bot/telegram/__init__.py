"""The Telegram adapter. Only `client` imports aiogram, which takes seconds to load."""
