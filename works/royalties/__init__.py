"""What the publisher was paid."""
