"""Entering and changing one work."""
