"""The records' layouts, from layout.tsv. Reader, writer and checks all derive from them."""

import re
from collections.abc import Callable
from enum import Enum, auto
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from works.domain.tables import read_table

DETAILS = ("MCH", "PRF", "AVI", "ADJ")
TOTALS = ("gross", "commission", "tax", "net", "adjustment")
_AMOUNTS = {"gross_amount", "commission", "tax", "net_amount", "adjustment_amount"}
_COUNTS = {"sequence_number", "quantity", "amount_decimals", "royalty_fee_decimals"}


class Kind(Enum):
    TEXT = auto()
    DIGITS = auto()  # A code, or a number whose unit or scale nobody states. Kept as text.
    COUNT = auto()
    AMOUNT = auto()
    SIGN = auto()
    DATE = auto()
    TIME = auto()


_PATTERNS = {
    Kind.TEXT: ".{%(size)d}",
    Kind.DIGITS: "[0-9 ]{%(size)d}",
    Kind.COUNT: "(?:[0-9]{%(size)d}| {%(size)d})",
    Kind.AMOUNT: "(?:[0-9]{%(size)d}| {%(size)d})",
    Kind.SIGN: "[CD]",
    Kind.DATE: "(?:[0-9]{4}-[0-9]{2}-[0-9]{2}| {10})",
    Kind.TIME: "(?:(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]| {8})",
}


class Field(NamedTuple):
    name: str
    start: int  # From 1.
    size: int
    kind: Kind

    @property
    def span(self) -> slice:
        return slice(self.start - 1, self.start - 1 + self.size)

    @property
    def pattern(self) -> str:
        return _PATTERNS[self.kind] % {"size": self.size}

    @property
    def sign(self) -> str:
        """The name of the field that holds an amount's sign."""
        return self.name.replace("_total", "_sign") if self.name.endswith("_total") else "sign"


class Layout:
    def __init__(self, record_type: str, fields: list[Field]) -> None:
        self.record_type, self.fields = record_type, {each.name: each for each in fields}
        self.length = fields[-1].span.stop
        self.dates = [each.span for each in fields if each.kind is Kind.DATE]
        self.fits = re.compile("".join(_patterns(fields)), re.DOTALL).fullmatch

    def picker(self, *names: str) -> Callable[[str], tuple[str, ...]]:
        """From a line to these fields' text, untrimmed. One that this record lacks is empty."""
        spans = (self.fields[name].span if name in self.fields else slice(0) for name in names)
        return itemgetter(*spans)

    def widened(self, name: str) -> "Layout":
        grown = self.fields[name]
        fields = [
            each._replace(
                start=each.start + (each.start > grown.start), size=each.size + (each is grown)
            )
            for each in self.fields.values()
        ]
        return Layout(self.record_type, fields)


def _patterns(fields: list[Field]) -> list[str]:
    """Neighbours that take the same characters are matched as one."""
    patterns = []
    for kind, group in groupby(fields, lambda each: each.kind):
        run = list(group)
        if kind in (Kind.TEXT, Kind.DIGITS):
            run = [run[0]._replace(size=sum(each.size for each in run))]
        patterns += [each.pattern for each in run]
    return patterns


def _kind(record_type: str, name: str, stated: str) -> Kind:
    if name in _AMOUNTS or name.endswith("_total"):
        return Kind.AMOUNT
    if name == "sign" or name.endswith("_sign"):
        return Kind.SIGN
    if name in _COUNTS or (record_type == "TRL" and name.endswith("_count")):
        return Kind.COUNT
    return {"A": Kind.TEXT, "N": Kind.DIGITS, "D": Kind.DATE, "T": Kind.TIME}[stated]


def _layouts() -> dict[str, Layout]:
    rows = groupby(read_table(Path(__file__).with_name("layout.tsv")), itemgetter(0))
    return {
        code: Layout(
            code,
            [
                Field(name, int(at), int(size), _kind(code, name, form))
                for _, name, at, size, form in own
            ],
        )
        for code, own in rows
    }


LAYOUTS = _layouts()
# The specification gives the usage category both 7 and 8 columns.
WIDER = {code: LAYOUTS[code].widened("usage_category") for code in ("MCH", "PRF")}


def width_of(line: str, so_far: Layout) -> Layout:
    """The layout in which the last fields begin at their columns, or else the one of this length."""
    if (wide := WIDER.get(so_far.record_type)) is None:
        return so_far
    narrow = LAYOUTS[so_far.record_type]
    if len(line.rstrip(" ")) > narrow.length:
        return wide
    aligned = [each for each in (narrow, wide) if _is_aligned(line, each)]
    return aligned[0] if len(aligned) == 1 else wide if len(line) == wide.length else so_far


def _is_aligned(line: str, layout: Layout) -> bool:
    texts = (
        line[layout.fields[name].span] for name in ("supplier_id", "product_type", "usage_group")
    )
    return not any(text[:1] == " " and text.strip() for text in texts)
