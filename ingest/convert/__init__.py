"""Converts files of works from one format to another, through the one work type. Pure."""
