"""Domain values as plain dicts and lists, for JSON, and back."""

from collections.abc import Callable
from dataclasses import MISSING, fields, is_dataclass
from datetime import date
from functools import cache
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

T = TypeVar("T")


@cache
def _defaults(kind: Any) -> list[tuple[str, Any]]:
    return [(f.name, f.default if f.default_factory is MISSING else []) for f in fields(kind)]


def to_plain(value: Any) -> Any:
    """Fields that hold their default are left out, so a default must never change."""
    if isinstance(value, (str, int)):
        return value
    if isinstance(value, list):
        return [to_plain(each) for each in value]
    if isinstance(value, date):
        return value.isoformat()
    kind: Any = type(value)
    return {
        name: to_plain(held)
        for name, default in _defaults(kind)
        if (held := getattr(value, name)) != default
    }


_hints: Callable[[Any], dict[str, Any]] = cache(get_type_hints)


def from_plain(kind: type[T], plain: dict[str, Any]) -> T:
    """Values that are not plain, such as a date or a finished list of parts, pass through."""
    hints = _hints(kind)
    return kind(**{name: _value(hints[name], held) for name, held in plain.items()})


def field_from_plain(kind: Any, name: str, held: Any) -> Any:
    return _value(_hints(kind)[name], held)


def _value(hint: Any, held: Any) -> Any:
    if hint is str or hint is int or hint is bool:
        return held
    if isinstance(hint, UnionType):
        hint = get_args(hint)[0]
    if get_origin(hint) is list:
        return [_value(get_args(hint)[0], each) for each in held]
    if is_dataclass(hint) and isinstance(hint, type) and isinstance(held, dict):
        return from_plain(hint, held)
    return date.fromisoformat(held) if hint is date and isinstance(held, str) else held
