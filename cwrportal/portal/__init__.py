"""Publishers' pages."""
