"""`sokuho demo`: fictional incidents and a drill, played through the real bot."""
