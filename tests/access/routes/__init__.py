"""Each module gives ROUTES, and may `furnish` the scene with objects of its own."""
