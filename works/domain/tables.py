"""Reads the tab-separated tables that ship beside the code."""

from pathlib import Path

DATA = Path(__file__).with_name("data")


def read_table(path: Path) -> list[list[str]]:
    """The rows under the heading. The tables are UTF-8 and unquoted."""
    return [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()[1:]]
