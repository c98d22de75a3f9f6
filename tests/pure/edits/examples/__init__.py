"""Passing and failing examples of every edit, by record family. `table` says how to write one.

A module added to this package is picked up without being listed.
"""

from importlib import import_module
from pkgutil import iter_modules

from tests.pure.edits.examples.table import EXAMPLES

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

__all__ = ["EXAMPLES"]
