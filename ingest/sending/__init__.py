"""Files made from the publisher's catalogue."""
