"""Files that a publisher opens to read or to convert. Nothing here reaches a society."""
