"""Finding roll calls, and their tally as a table, a PDF and a workbook."""
