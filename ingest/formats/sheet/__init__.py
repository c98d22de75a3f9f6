"""Spreadsheets, as people save them: CSV and xlsx, read a row at a time in flat memory."""
