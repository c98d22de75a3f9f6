"""A publisher's cases: reading them, answering them, and giving way."""
