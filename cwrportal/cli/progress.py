"""A progress bar on standard error for a file being read."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, BinaryIO

from rich.console import Console
from rich.markup import escape
from rich.progress import Progress


@contextmanager
def with_progress(file: BinaryIO, size: int, label: str) -> Iterator[IO[bytes]]:
    """The bar goes once the file is read. What is printed meanwhile appears above it."""
    console = Console(stderr=True, soft_wrap=True)
    with Progress(console=console, transient=True, redirect_stdout=sys.stdout.isatty()) as progress:
        yield progress.wrap_file(file, total=size, description=escape(label))
