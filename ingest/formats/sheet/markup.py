"""The XML inside a zipped workbook, of either kind."""

from collections.abc import Iterator
from functools import lru_cache
from xml.parsers import expat
from zipfile import ZipFile

MOST_COLUMNS, LONGEST_TEXT, _BLOCK = 16_384, 1 << 22, 1 << 16
Attributes = dict[str, str]


@lru_cache(maxsize=256)
def local(name: str) -> str:
    return name.rpartition(":")[2]


def _refuse_doctype(*_: object) -> None:
    raise ValueError("No workbook has one, and its entities could be made to fill memory.")


def feed(parser: expat.XMLParserType, archive: ZipFile, path: str) -> Iterator[None]:
    """Pauses after each block."""
    parser.StartDoctypeDeclHandler, parser.buffer_text = _refuse_doctype, True
    fed = 0
    with archive.open(path) as part:
        while block := part.read(_BLOCK):
            parser.Parse(block)
            fed += len(block)
            if (fed - parser.CurrentByteIndex) % (1 << 32) > LONGEST_TEXT:
                raise ValueError("A tag never ends.")
            yield
    parser.Parse(b"", True)
    yield
