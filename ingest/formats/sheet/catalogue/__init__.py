"""A catalogue's works as rows of a spreadsheet, and back."""
