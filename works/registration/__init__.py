"""Whatever changes claims."""
