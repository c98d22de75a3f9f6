"""Every edit, and what runs them. Nothing here imports Django."""
