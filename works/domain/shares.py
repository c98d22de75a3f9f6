"""Shares are whole hundredths of a percent: 5000 is 50%. They are never floats."""

from collections.abc import Sequence
from enum import IntEnum

Share = int
Shares = tuple[Share, Share, Share]  # Indexed by Right.

WHOLE: Share = 10000
HALF: Share = 5000
TOLERANCE: Share = 6  # What CWR allows a total to be out by.


class Right(IntEnum):
    PR = 0
    MR = 1
    SR = 2

    @property
    def label(self) -> str:
        return ("performing", "mechanical", "synchronisation")[self]


RIGHTS = tuple(Right)
SHARE_FIELDS = ("pr_share", "mr_share", "sr_share")  # Indexed by Right.
SOCIETY_FIELDS = ("pr_society", "mr_society", "sr_society")


def as_decimal(share: Share) -> str:
    return f"{share // 100}.{share % 100:02d}"


def as_percent(share: Share) -> str:
    return as_decimal(share).removesuffix(".00") + "%"


def nearly(total: Share, wanted: Share) -> bool:
    return abs(total - wanted) <= TOLERANCE


def divide(share: Share, weights: Sequence[int]) -> list[Share]:
    """Equally if nothing has weight. Remainders go to the largest fractions, then in order."""
    if not any(weights):
        weights = [1] * len(weights)
    total = sum(weights)
    parts = [share * weight // total for weight in weights]
    if left := share - sum(parts):
        for at in sorted(range(len(parts)), key=lambda n: -(share * weights[n] % total))[:left]:
            parts[at] += 1
    return parts
