"""Turns a table of fields into a function with one statement for each, as `dataclasses` does.

A loop over the table would do the same, but it runs for every field of every record, and takes
about twice as long. The source is made from declared names and positions, never from a file.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from functools import cache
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


@cache
def _copier(kind: Any) -> Callable[..., Any]:
    statements = [f"made.{each.name} = value.{each.name}" for each in fields(kind)]
    names = {"new": object.__new__, "kind": kind}
    return compiled("copy(value)", ["made = new(kind)", *statements, "return made"], names)


def copied(value: T, **changes: Any) -> T:
    """As `dataclasses.replace`, and several times as fast."""
    kind: Any = value.__class__
    made: T = _copier(kind)(value)
    for name in changes:
        setattr(made, name, changes[name])
    return made
