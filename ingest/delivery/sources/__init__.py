"""Where notifications come from.

A row that is news has `is_untold` set in the transaction that made it so, and cleared in the one
that tells it. Unlike a "last id seen", that skips nothing when transactions commit out of order.
"""
