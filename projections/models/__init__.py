"""The read models. Each module declares its tables, `PROJECTIONS` and `SCHEDULES`."""
