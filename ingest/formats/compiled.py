"""Turns a table of fields into a function with one statement for each, as `dataclasses` does.

A loop over the table would do the same, but it runs for every field of every record, and takes
about twice as long. The source is made from declared names and positions, never from a file.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any


def compiled(
    signature: str, statements: Iterable[str], names: Mapping[str, object]
) -> Callable[..., Any]:
    """`compiled("double(n)", ["return times * n"], {"times": 2})`."""
    scope: dict[str, Any] = dict(names)
    source = "\n    ".join([f"def {signature}:", *statements])
    exec(compile(source, f"<{signature}>", "exec"), scope)
    function: Callable[..., Any] = scope[signature.partition("(")[0]]
    return function
