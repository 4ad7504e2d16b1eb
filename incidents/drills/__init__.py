"""図上訓練: a scenario, each run of it, and its evaluation."""
