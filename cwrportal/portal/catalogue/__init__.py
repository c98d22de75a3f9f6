"""The publisher's own works, parties and recordings."""
