"""A publisher's agreements: reading them, and entering or revising one."""
