"""Money is a Decimal in code, and whole ten-thousandths wherever it is stored or added up."""

from collections.abc import Sequence
from decimal import Decimal

from works.domain.shares import divide

Units = int
DECIMALS = 4


def as_money(units: Units) -> Decimal:
    return Decimal(f"{units}E-{DECIMALS}")


def divide_money(units: Units, weights: Sequence[int]) -> list[Units]:
    """The parts add up to the whole, and a debit is divided as the credit that it takes back."""
    return [-part if units < 0 else part for part in divide(abs(units), weights)]
