"""Records and domain values give the same names to the same things. This carries them across."""

from collections.abc import Callable
from dataclasses import fields
from functools import cache
from operator import attrgetter
from typing import Any, TypeVar

T = TypeVar("T")


@cache
def _shared(source: Any, target: Any) -> tuple[list[str], Callable[[Any], tuple[Any, ...]]]:
    available = {each.name for each in fields(source)}
    names = [each.name for each in fields(target) if each.name in available]
    return names, attrgetter(*names, names[0])  # One more, so that it always gives a tuple.


def carry(source: Any, target: type[T], **others: Any) -> T:
    """A `target` with every field that it shares with `source`, and then the others."""
    names, values = _shared(source.__class__, target)  # type: ignore[arg-type]
    return target(**dict(zip(names, values(source), strict=False), **others))
