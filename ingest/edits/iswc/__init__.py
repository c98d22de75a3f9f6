"""The edits of ISWC allocation and resolution files."""
