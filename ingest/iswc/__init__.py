"""Allocation and resolution files, and their answers."""
