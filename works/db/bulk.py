"""Plain rows in and out. Model instances would cost more than the rest of registration together."""

import json
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, TypeVar

from django.db import connection, models

T = TypeVar("T")
Row = Sequence[Any]
_MOST_BOUND = 400  # Values in one INSERT on SQLite. More gains nothing.
_MANY_ROWS = 400  # Fewer go one by one, which spares compiling a long statement.
as_json = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def batches(items: Iterable[T], size: int = 5000) -> Iterator[list[T]]:
    """Keeps an IN list within what SQLite can bind."""
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def reserve_ids(model: type[models.Model], count: int) -> Sequence[int]:
    """Ids for rows about to be inserted in the current transaction."""
    table = model._meta.db_table
    if not count:
        return []
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT nextval((SELECT pg_get_serial_sequence(%s, 'id')::regclass))"
                " FROM generate_series(1, %s)",
                [table, count],
            )
            return [row[0] for row in cursor.fetchall()]
        # SQLite has one writer, and this transaction is it.
        cursor.execute("SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = %s", [table])
        (last,) = cursor.fetchone()
        return range(last + 1, last + 1 + count)


def _field(model: type[models.Model], name: str) -> Any:
    return model._meta.get_field(name)


def _adapter(field: Any) -> Callable[[Any], Any] | None:
    if isinstance(field, models.JSONField):
        return lambda value: None if value is None else as_json(value)
    if isinstance(field, models.DateField):
        return _once_for_a_run(lambda value: field.get_db_prep_value(value, connection))
    return None


def _once_for_a_run(adapt: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Row after row has the very same moment, and converting it is slow."""
    last, adapted = object(), None

    def remembering(value: Any) -> Any:
        nonlocal last, adapted
        if value is not last:
            last, adapted = value, adapt(value)
        return adapted

    return remembering


def _adapted(
    model: type[models.Model], names: Sequence[str], rows: Sequence[Row], ready: Container[str] = ()
) -> Iterable[Row]:
    adapters = {
        at: each
        for at, name in enumerate(names)
        if name not in ready and (each := _adapter(_field(model, name)))
    }
    if not adapters:
        return rows
    columns: list[Iterable[Any]] = list(zip(*rows, strict=True))
    for at, adapter in adapters.items():
        columns[at] = map(adapter, columns[at])
    return zip(*columns, strict=True)


def _columns(model: type[models.Model], names: Iterable[str]) -> list[str]:
    return [connection.ops.quote_name(_field(model, name).column) for name in names]


def insert_rows(
    model: type[models.Model],
    names: Sequence[str],
    rows: Sequence[Row],
    ready: Container[str] = (),
    /,
    **constants: Any,
) -> None:
    """Columns in `ready` are as the database takes them. `constants` are the same on every row."""
    if not rows:
        return
    (same,) = _adapted(model, list(constants), [tuple(constants.values())])
    values = _adapted(model, names, rows, ready)
    if same:
        values = [(*row, *same) for row in values]
    insert_plain(model._meta.db_table, _columns(model, [*names, *constants]), values)


def insert_plain(table: str, columns: Sequence[str], values: Iterable[Row]) -> None:
    """The columns are quoted, and the values as the database takes them."""
    target = f"{connection.ops.quote_name(table)} ({', '.join(columns)})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in values:
                    copy.write_row(row)
        else:
            # Each statement looks up and rewrites the table's last id, so one takes many rows.
            places, rows = f"({', '.join(['%s'] * len(columns))})", list(values)
            size = _MOST_BOUND // len(columns)
            whole = len(rows) - len(rows) % size if len(rows) >= _MANY_ROWS else 0
            if whole:
                cursor.executemany(
                    f"INSERT INTO {target} VALUES {', '.join([places] * size)}",
                    [[*chain.from_iterable(rows[at : at + size])] for at in range(0, whole, size)],
                )
            if rows[whole:]:
                cursor.executemany(f"INSERT INTO {target} VALUES {places}", rows[whole:])


def update_rows(model: type[models.Model], names: Sequence[str], rows: Sequence[Row]) -> None:
    """Each row holds the new values and then the id."""
    if rows:
        settings = ", ".join(f"{column} = %s" for column in _columns(model, names))
        table = connection.ops.quote_name(model._meta.db_table)
        with connection.cursor() as cursor:
            cursor.executemany(
                f"UPDATE {table} SET {settings} WHERE id = %s", list(_adapted(model, names, rows))
            )


def delete_rows(model: type[models.Model], names: Sequence[str], rows: Sequence[Row]) -> None:
    """Those that have these values."""
    if rows:
        same = " AND ".join(f"{column} = %s" for column in _columns(model, names))
        table = connection.ops.quote_name(model._meta.db_table)
        with connection.cursor() as cursor:
            cursor.executemany(f"DELETE FROM {table} WHERE {same}", list(rows))


def rows_with(
    model: type[models.Model], names: Sequence[str], integers: Iterable[int]
) -> list[Any]:
    """Those whose first column is one of very many integers, bound as one value."""
    columns, table = _columns(model, names), connection.ops.quote_name(model._meta.db_table)
    listed = ",".join(map(str, sorted(integers)))
    if connection.vendor == "postgresql":
        # The subquery hides how many they are, or it would rather read the whole table.
        among, value = "= ANY((SELECT %s::bigint[])::bigint[])", f"{{{listed}}}"
    else:
        among, value = "IN (SELECT value FROM json_each(%s))", f"[{listed}]"
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT {', '.join(columns)} FROM {table} WHERE {columns[0]} {among}", [value]
        )
        return list(cursor.fetchall())
