"""What the work editor asks of the catalogue, the edits and the recipients."""
