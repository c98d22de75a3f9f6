"""Cases between claims on one work: their figures, their messages, and how they end."""
