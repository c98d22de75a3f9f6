"""Invented societies, publishers and works, to look at."""
