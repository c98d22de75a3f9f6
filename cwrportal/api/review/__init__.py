"""The review queue: society edits that failed, and what was decided about them."""
