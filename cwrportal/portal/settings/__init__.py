"""A publisher's societies, members, tokens and audit log."""
