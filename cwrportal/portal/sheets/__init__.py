"""The catalogue, from and to spreadsheets."""
