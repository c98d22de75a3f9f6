"""Keeping the publisher's catalogue in step with its parties and agreements."""
