"""Passing and failing examples of every edit of CWR 3.0, written as `examples.table` says."""

from importlib import import_module
from pkgutil import iter_modules

from tests.pure.edits.examples3.table import EXAMPLES_30

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

__all__ = ["EXAMPLES_30"]
