"""What arrives other than chat: JMA telegrams and spreadsheets."""
