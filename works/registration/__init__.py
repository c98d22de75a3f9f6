"""Whatever changes claims and cases together."""
