"""Domain values as plain dicts and lists, for JSON, and back."""

from collections.abc import Callable
from dataclasses import MISSING, fields, is_dataclass
from datetime import date
from functools import cache
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from works.domain.compiled import compiled

T = TypeVar("T")


@cache
def _plain_fields(kind: Any) -> Callable[[Any], dict[str, Any]]:
    names: dict[str, object] = {"to_plain": to_plain}
    statements = ["plain = {}"]
    for each in fields(kind):
        names[f"default_{each.name}"] = each.default if each.default_factory is MISSING else []
        converted = "held" if each.type in (str, int, bool) else "to_plain(held)"
        statements += [
            f"if (held := value.{each.name}) != default_{each.name}:",
            f"    plain[{each.name!r}] = {converted}",
        ]
    return compiled("plain_fields(value)", [*statements, "return plain"], names)


def to_plain(value: Any) -> Any:
    """Fields that hold their default are left out, so a default must never change."""
    if isinstance(value, (str, int)):
        return value
    if isinstance(value, list):
        return [to_plain(each) for each in value]
    if isinstance(value, date):
        return value.isoformat()
    kind: Any = type(value)
    return _plain_fields(kind)(value)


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
