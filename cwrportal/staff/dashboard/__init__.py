"""The parts of the admin's home page."""
