"""ISWC allocation and resolution files, in JSON and flat. docs/iswc.md says what is unverified."""
