"""A whole installation as one file, which restores into either kind of database."""
