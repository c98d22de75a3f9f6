"""From a statement's lines to rows, with their subtotals, a batch at a time."""

import calendar
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from ingest.formats.crd.faults import Fault
from ingest.formats.crd.layout import Layout
from ingest.formats.crd.reading import Detail
from ingest.formats.crd.records import text_of
from ingest.statements.paid_works import PaidWorks
from works.db.bulk import insert_rows
from works.domain.money import DECIMALS
from works.domain.shares import Right
from works.royalties.models import Line, Statement, Subtotal, WorkTotal
from works.royalties.selectors import Facet
from works.royalties.societies import MCPS

MOST_HELD = 100_000  # Running totals in memory. Past it they are written, and begin again.
MOST_UNITS = 10**16  # So that no sum over statements overflows.
_NOT_STATED = "Not stated"
_LINE = """
    id paid record_type right usage territory period description quantity gross commission tax amount
""".split()


@cache
def _picker(layout: Layout) -> Callable[[str], tuple[str, ...]]:
    """Distribution, type adjusted, usage group and name, territory and name, period, detail, quantity."""
    where = ("usage_group", "usage_description", "territory_code", "territory_name")
    when = ("period", "", "subtitle")
    if layout.record_type == "AVI":  # Its territory fields hold the usage group.
        where = ("territory_code", "territory_name", "", "")
    elif layout.record_type == "ADJ":
        when = ("period_start", "period_end", "reason")
    return layout.picker("distribution_code", "adjustment_type", *where, *when, "quantity")


def period_label(period: str) -> str:
    months = dict.fromkeys([period[:6], period[6:]])
    if not all(len(each) == 6 and each.isdigit() and "01" <= each[4:] <= "12" for each in months):
        return period if period.strip("0 ") else _NOT_STATED
    return " to ".join(f"{calendar.month_abbr[int(each[4:])]} {each[:4]}" for each in months)


class Rows:
    """Call its methods inside a transaction, with the catalogue locked."""

    def __init__(self, statement: Statement, society_code: str, decimals: int) -> None:
        self.distribution = ""
        self._same = {"publisher": statement.publisher_id, "statement": statement.pk}
        self._first_id, self._decimals, self._volume = statement.line_ids[0], decimals, 0
        audiovisual = Right.MR if society_code == MCPS else Right.PR
        self._rights = {"PRF": int(Right.PR), "MCH": int(Right.MR), "AVI": int(audiovisual)}
        self._paid = PaidWorks(statement.publisher_id, society_code)
        self._by_work: dict[tuple[int, int], list[int]] = {}
        self._by_kind: dict[tuple[Any, ...], list[int]] = {}

    def add(self, details: list[Detail]) -> None:
        rows, rights = [], self._rights
        for detail, paid in zip(details, self._paid.ids_of(details), strict=True):
            number, layout, line, gross, commission, tax, amount = detail
            if self._decimals != DECIMALS:
                gross, commission, tax, amount = (
                    self.rescaled(each, number) for each in detail[3:]
                )
            code, adjusted, usage, name, territory, country, period, until, note, quantity = (
                _picker(layout)(line)
            )
            kind, usage, name = layout.record_type, usage.strip(), name.rstrip()
            right = rights.get(adjusted or kind, rights["AVI"])
            if until:
                period = (period[:7] + (until if until.strip() else period)[:7]).replace("-", "")
            period, territory, note = period.strip(), territory.strip(), note.strip()
            description = f"{name}: {note}" if name and note else name or note
            if not line.isascii():
                usage, name, territory, country, description = map(
                    text_of, (usage, name, territory, country, description)
                )
            usage = usage or name
            count = int(quantity) if quantity > "/" else None
            rows.append(
                (
                    self._first_id + number,
                    paid,
                    kind,
                    right,
                    usage,
                    territory,
                    period,
                    description,
                    count,
                    gross,
                    commission,
                    tax,
                    amount,
                )
            )
            of_work = self._by_work.setdefault((paid, right), [0, 0])
            of_kind = self._by_kind.setdefault(
                (right, usage, name, territory, country, period), [0, 0]
            )
            of_work[0] += amount
            of_kind[0] += amount
            of_work[1] += 1
            of_kind[1] += 1
            self._volume += abs(gross) + abs(commission) + abs(tax) + abs(amount)
            self.distribution = max(code, self.distribution)
        if self._volume > MOST_UNITS:
            raise Fault(
                details[-1][0],
                "The amounts up to here pass a trillion, which is more than can be kept.",
            )
        insert_rows(Line, _LINE, rows, **self._same)
        if len(self._by_work) + len(self._by_kind) > MOST_HELD:
            self.write_totals()

    def rescaled(self, units: int, number: int) -> int:
        whole, rest = divmod(units * 10**DECIMALS, 10**self._decimals)
        if rest:
            problem = (
                f"An amount has more than {DECIMALS} decimals, and rounding it would lose money."
            )
            raise Fault(number, problem, fix=f"Ask the society for a statement with {DECIMALS}.")
        return int(whole)

    def write_totals(self) -> None:
        totals = [
            (paid, -paid, right, *sums) for (paid, right), sums in sorted(self._by_work.items())
        ]
        insert_rows(WorkTotal, ("paid", "whose", "right", "amount", "lines"), totals, **self._same)
        subtotals: dict[tuple[str, str, str], list[int]] = {}
        for kind, (amount, lines) in self._by_kind.items():
            for key in _facets(*kind):
                sums = subtotals.setdefault(key, [0, 0])
                sums[0] += amount
                sums[1] += lines
        rows = [(*key, *sums) for key, sums in subtotals.items()]
        insert_rows(Subtotal, ("facet", "value", "label", "amount", "lines"), rows, **self._same)
        self._by_work, self._by_kind = {}, {}


def _facets(
    right: int, usage: str, name: str, territory: str, country: str, period: str
) -> Iterable[tuple[str, str, str]]:
    return (
        (Facet.RIGHT.value, str(right), Right(right).label.capitalize()),
        (Facet.USAGE.value, usage, name or usage or _NOT_STATED),
        (
            Facet.TERRITORY.value,
            territory,
            (country.strip() or territory) if territory else _NOT_STATED,
        ),
        (Facet.PERIOD.value, period, period_label(period)),
    )
