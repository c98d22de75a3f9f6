"""Spreadsheets, as people save them: CSV, xlsx, xls and ods, read a row at a time in flat memory."""
