"""What societies said, brought into the publisher's catalogue."""
