"""A publisher's own works, parties and agreements, and every statement of a work."""
