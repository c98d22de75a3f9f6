"""Turns a table of fields into a function with one statement for each, as `dataclasses` does.

A loop over the table would do the same, but it runs for every field of every record, and takes
about twice as long. The source is made from declared names and positions, never from a file.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields, is_dataclass
from typing import Any, TypeVar

T = TypeVar("T")


def compiled(
    signature: str, statements: Iterable[str], names: Mapping[str, object]
) -> Callable[..., Any]:
    """`compiled("double(n)", ["return times * n"], {"times": 2})`."""
    scope: dict[str, Any] = dict(names)
    source = "\n    ".join([f"def {signature}:", *statements])
    exec(compile(source, f"<{signature}>", "exec"), scope)
    function: Callable[..., Any] = scope[signature.partition("(")[0]]
    return function


class _Copiers(dict[Any, Callable[[Any], Any]]):
    """By class, each made when it is first wanted."""

    def __init__(self, *, is_deep: bool) -> None:
        self._is_deep = is_deep

    def __missing__(self, kind: Any) -> Callable[[Any], Any]:
        if not is_dataclass(kind):  # A date or a text, which never changes.
            return self.setdefault(kind, lambda value: value)
        statements = ["made = new(kind)"]
        for each in fields(kind):
            value = part = f"value.{each.name}"
            if self._is_deep and each.default_factory is list:
                value = f"[copiers[e.__class__](e) for e in {part}] if {part} else []"
            elif self._is_deep and not isinstance(each.default, (str, int)):
                value = f"{part} and copiers[{part}.__class__]({part})"
            statements.append(f"made.{each.name} = {value}")
        names = {"new": object.__new__, "kind": kind, "copiers": self}
        return self.setdefault(kind, compiled("copy(value)", [*statements, "return made"], names))


_SHALLOW, _DEEP = _Copiers(is_deep=False), _Copiers(is_deep=True)


def copied(value: T, **changes: Any) -> T:
    """As `dataclasses.replace`, and several times as fast."""
    made: T = _SHALLOW[value.__class__](value)
    for name in changes:
        setattr(made, name, changes[name])
    return made


def copied_whole(value: T) -> T:
    """As `deepcopy`, which would take most of a conversion's time."""
    made: T = _DEEP[value.__class__](value)
    return made
