"""What goes back to the submitter."""
