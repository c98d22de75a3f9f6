"""Amounts, and the geometry of their charts, which are SVG made on the server."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from works.domain.money import DECIMALS, as_money
from works.local import writing

WIDTH, HEIGHT, MOST_COLUMNS = 1000, 100, 24


def in_full(units: int) -> str:
    """Every decimal, so that what is shown adds up."""
    return writing.amount(as_money(int(units)), DECIMALS)


class Span(NamedTuple):
    start: int
    size: int
    is_debit: bool


def spans(amounts: Sequence[int], length: int = WIDTH) -> list[Span]:
    """Credits run on from one zero line, and debits back from it."""
    low, high = min([0, *amounts]), max([0, *amounts])
    extent = high - low or 1
    return [
        Span(
            (min(each, 0) - low) * length // extent,
            max(abs(each) * length // extent, bool(each)),
            each < 0,
        )
        for each in amounts
    ]


class Column(NamedTuple):
    month: date
    amount: int
    whole: str  # To the nearest whole unit, for its label.
    span: Span


def columns(months: Sequence[tuple[date, int]]) -> list[Column]:
    shown = months[-MOST_COLUMNS:]
    heights = spans([amount for _, amount in shown], HEIGHT)
    return [
        Column(
            month,
            amount,
            writing.amount(as_money(amount), places=0),
            span._replace(start=HEIGHT - span.start - span.size),
        )
        for (month, amount), span in zip(shown, heights, strict=True)
    ]
