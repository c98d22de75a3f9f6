"""Who changed what in the society, and when."""
