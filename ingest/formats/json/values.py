"""One work or agreement as a JSON object, and back."""

import re
from collections.abc import Callable
from datetime import date
from difflib import get_close_matches
from functools import cache
from typing import Any, NamedTuple, TypeVar

from ingest.formats.json.shapes import (
    CHOICES,
    CONTROLS,
    DATE_PATTERN,
    LARGEST_NUMBER,
    SHARE_PATTERN,
    Kind,
    Member,
    members_of,
)
from works.domain.shares import as_decimal

T = TypeVar("T")

MOST_FAULTS = 200
_SHARE, _DATE = re.compile(SHARE_PATTERN), re.compile(DATE_PATTERN)
_NOT_TEXT = re.compile(f"[{CONTROLS}\ud800-\udfff]")


class Fault(NamedTuple):
    path: str  # As in works[3].writers[0].pr_share. Blank for the value itself.
    message: str

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class BadJson(ValueError):
    def __init__(self, faults: list[Fault]) -> None:
        super().__init__("\n".join(map(str, faults)))
        self.faults = faults


@cache
def _plan(kind: type) -> list[tuple[str, bool, Callable[[Any], Any] | None]]:
    writers: dict[Kind, Callable[[Any], Any]] = {
        Kind.SHARE: as_decimal,
        Kind.DATE: date.isoformat,
        Kind.OBJECT: to_json,
        Kind.LIST: lambda parts: list(map(to_json, parts)),
    }
    return [
        (name, bool(member.default) or name.endswith("_share"), writers.get(member.kind))
        for name, member in members_of(kind).items()
    ]


def to_json(value: Any) -> dict[str, Any]:
    """A domain value as plain dicts and lists. What is blank is left out, except a share."""
    return {
        name: write(held) if write else held
        for name, always, write in _plan(value.__class__)
        if (held := getattr(value, name)) or always
    }


def from_json(kind: type[T], given: object, path: str = "") -> T:
    """`from_json(Work, {...})`. Raises BadJson with every fault, each at its path below `path`.

    This judges the shape only. Whether the codes and shares make sense is for the edits.
    """
    faults: list[Fault] = []
    value: T = _object(kind, given, path, faults)
    if faults:
        raise BadJson(faults[:MOST_FAULTS])
    return value


def shown(given: object) -> str:
    """A value as the JSON had it, briefly."""
    if isinstance(given, (dict, list)):
        return "a list" if isinstance(given, list) else "an object"
    if given is None or isinstance(given, bool):
        return "null" if given is None else str(given).lower()
    text = str(given)
    text = "".join(each if each.isprintable() else "?" for each in text[:40]) + "..." * (
        len(text) > 40
    )
    return f'"{text}"' if isinstance(given, str) else text


def unknown_member(path: str, name: str, known: list[str]) -> Fault:
    close = get_close_matches(name[:60], known, 1)
    cure = f'Did you mean "{close[0]}"?' if close else "Remove it."
    return Fault(joined(path, shown(name)[1:-1]), f"There is no such member. {cure}")


def joined(path: str, name: str) -> str:
    return f"{path}.{name}" if path else name


def _object(kind: Any, given: object, path: str, faults: list[Fault]) -> Any:
    if not isinstance(given, dict):
        faults.append(Fault(path, f"This is {shown(given)}; it must be an object."))
        return None
    members, values, before = members_of(kind), {}, len(faults)
    for name, held in given.items():
        if len(faults) > MOST_FAULTS:
            return None
        if not (member := members.get(name)):
            faults.append(unknown_member(path, str(name), list(members)))
        elif held is not None or member.default is not None:
            values[name] = _value(member, held, path, faults)
    faults += [
        Fault(joined(path, name), "This is missing; it must be given.")
        for name in _required(kind)
        if name not in given
    ]
    return kind(**values) if len(faults) == before else None


@cache
def _required(kind: Any) -> list[str]:
    return [name for name, member in members_of(kind).items() if member.is_required]


def _value(member: Member, held: Any, within: str, faults: list[Fault]) -> Any:
    if member.kind is Kind.OBJECT:
        return _object(member.part, held, joined(within, member.name), faults)
    if member.kind is Kind.LIST and isinstance(held, list):
        path = joined(within, member.name)
        return [_object(member.part, each, f"{path}[{n}]", faults) for n, each in enumerate(held)]
    read, wanted = _SCALARS[member.kind]
    value = read(held)
    if (choices := CHOICES.get(member.name)) and value not in choices:
        value, wanted = None, "one of " + ", ".join(map(shown, choices))
    if value is None:
        problem = f"This is {shown(held)}; it must be {wanted}."
        faults.append(Fault(joined(within, member.name), problem))
    return value


def _text(held: object) -> str | None:
    return held if isinstance(held, str) and not _NOT_TEXT.search(held) else None


def _number(held: object) -> int | None:
    return held if type(held) is int and 0 <= held <= LARGEST_NUMBER else None


def _share(held: object) -> int | None:
    if not (isinstance(held, str) and _SHARE.fullmatch(held)):
        return None
    whole, _, hundredths = held.partition(".")
    return int(whole + hundredths.ljust(2, "0"))


def _date(held: object) -> date | None:
    try:
        return date.fromisoformat(held) if isinstance(held, str) and _DATE.fullmatch(held) else None
    except ValueError:
        return None


_SCALARS: dict[Kind, tuple[Callable[[Any], Any], str]] = {
    Kind.TEXT: (_text, "text in quotes, on one line"),
    Kind.NUMBER: (_number, "a whole number from 0, of ten digits at most"),
    Kind.SHARE: (_share, 'a percentage in quotes, from "0" to "100", with two decimals at most'),
    Kind.FLAG: (lambda held: held if isinstance(held, bool) else None, "true or false"),
    Kind.DATE: (_date, 'a real date, written as "2024-12-31"'),
    Kind.LIST: (lambda _: None, "a list"),
}
