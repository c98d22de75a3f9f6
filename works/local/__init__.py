"""The reader's language, and dates and numbers as the reader writes them."""
