"""The headings and rows of each view of statements."""

import re
from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from ingest.formats.sheet.writing import Cell
from ingest.statements.rows import period_label
from works.domain.money import as_money
from works.domain.names import in_ascii
from works.domain.shares import Right, as_percent
from works.royalties.models import LINES_EACH, WriterPart
from works.royalties.selectors import (
    Facet,
    Scope,
    as_id,
    lines_in,
    whole_breakdown,
)

Table = tuple[list[str], Iterator[list[Cell]]]


def plain_name(text: str) -> str:
    return re.sub("[^A-Za-z0-9]+", " ", in_ascii(text)).strip()[:100]


def table_of_totals(scope: Scope, facet: str) -> Table:
    rows, unit = whole_breakdown(scope, facet), scope.unit
    if facet == Facet.WRITER:
        headings = [
            "Writer",
            f"Received, {unit}",
            "Due to the writer",
            "Not due, or with no rate",
            "Parts with no rate",
        ]
        return headings, (
            [
                r.label,
                *map(as_money, (r.amount, r.due or 0, r.amount - (r.due or 0))),
                r.unrated or None,
            ]
            for r in rows
        )
    if facet == Facet.WORK:
        headings = ["Work", "Your number", "ISWC", "Lines", f"Amount, {unit}"]
        return headings, (
            [
                r.label,
                r.work.number if r.work else "Not matched",
                getattr(r.work or r.paid, "iswc", ""),
                r.lines,
                as_money(r.amount),
            ]
            for r in rows
        )
    return [facet.capitalize(), "Lines", f"Amount, {unit}"], (
        [r.label, r.lines, as_money(r.amount)] for r in rows
    )


def _in_pages(rows: QuerySet[Any], *columns: str) -> Iterator[tuple[Any, ...]]:
    """No cursor stays open while the job writes its progress."""
    after = 0
    while page := list(rows.filter(pk__gt=after).order_by("pk").values_list("pk", *columns)[:5000]):
        yield from page
        after = page[-1][0]


def table_of_lines(scope: Scope, facet: str, value: str) -> Table:
    names = {each.pk: str(each) for each in scope.statements}
    texts = {
        "record_type": "Record",
        "paid__title": "Title",
        "paid__work__number": "Your number",
        "paid__work_code": "Society's number",
        "paid__iswc": "ISWC",
        "description": "Usage",
        "territory": "Territory",
        "quantity": "Quantity",
    }
    found = _in_pages(
        lines_in(scope, facet, value),
        "statement",
        "right",
        "period",
        *texts,
        "gross",
        "commission",
        "tax",
        "amount",
    )
    headings = [
        "Statement",
        "Line",
        "Right",
        "Period",
        *texts.values(),
        "Gross",
        "Commission",
        "Tax",
        f"Amount, {scope.unit}",
    ]
    return headings, (
        [
            names[statement],
            pk % LINES_EACH,
            Right(right).label.capitalize(),
            period_label(period),
            *rest[:-4],
            *map(as_money, rest[-4:]),
        ]
        for pk, statement, right, period, *rest in found
    )


def parts_of(scope: Scope, writer: str) -> QuerySet[WriterPart]:
    return scope.rows(WriterPart).filter(writer=as_id(writer) or None)


def table_of_a_writer(scope: Scope, writer: str) -> Table:
    names = {each.pk: str(each) for each in scope.statements}
    headings = [
        "Statement",
        "Work",
        "Work number",
        "Right",
        f"Received for the work, {scope.unit}",
        "For this writer's part",
        "Agreement",
        "Rate",
        "Due to the writer",
    ]
    columns = (
        "statement",
        "total__paid__work__title",
        "total__paid__title",
        "total__paid__work__number",
        "total__right",
        "total__amount",
    )

    def rows() -> Iterator[list[Cell]]:
        received = owed = 0
        for row in _in_pages(
            parts_of(scope, writer), *columns, "amount", "agreement_number", "rate", "due"
        ):
            _, statement, title, paid_as, number, right, whole, part, agreement, rate, due = row
            received, owed = received + part, owed + (due or 0)
            terms: list[Cell] = (
                ["No rate", None] if rate is None else [as_percent(rate), as_money(due)]
            )
            yield [
                names[statement],
                title or paid_as,
                number,
                Right(right).label.capitalize(),
                as_money(whole),
                as_money(part),
                agreement,
                *terms,
            ]
        yield ["Total", None, None, None, None, as_money(received), None, None, as_money(owed)]

    return headings, rows()


def tables_of_every_writer(scope: Scope) -> Iterator[tuple[str, Table]]:
    yield "Summary", table_of_totals(scope, Facet.WRITER)
    for value, label in [(row.value, row.label) for row in whole_breakdown(scope, Facet.WRITER)]:
        yield f"{plain_name(label)} {value}", table_of_a_writer(scope, value)
