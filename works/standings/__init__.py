"""Where each catalogue work stands with each society."""
