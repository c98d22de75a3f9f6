"""The trade as plain values and functions. Nothing here imports Django."""
