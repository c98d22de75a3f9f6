"""Cases between claims: their sides, timeline, evidence and rulings."""
