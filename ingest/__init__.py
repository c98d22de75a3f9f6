"""How files come in and go out."""
