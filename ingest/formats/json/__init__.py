"""Works and agreements as JSON: one value (`values`), a file of them, and the schema."""
