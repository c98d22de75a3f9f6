"""The XML inside a zipped workbook, of either kind."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from xml.parsers import expat
from zipfile import ZipFile

MOST_COLUMNS, LONGEST_TEXT, _BLOCK = 16_384, 1 << 22, 1 << 14
_MOST_OPEN, _MOST_NAMES = 100, 5000  # The parser keeps each open element, and each name it has met.
Attributes = dict[str, str]


@lru_cache(maxsize=256)
def local(name: str) -> str:
    return name.rpartition(":")[2]


def _refuse_doctype(*_: object) -> None:
    raise ValueError("No workbook has one, and its entities could be made to fill memory.")


def feed(
    parser: expat.XMLParserType, archive: ZipFile, path: str, depth: Callable[[], int]
) -> Iterator[None]:
    """Pauses after each block."""
    parser.StartDoctypeDeclHandler, parser.buffer_text = _refuse_doctype, True
    fed = 0
    with archive.open(path) as part:
        while block := part.read(_BLOCK):
            parser.Parse(block)
            fed += len(block)
            if (fed - parser.CurrentByteIndex) % (1 << 32) > LONGEST_TEXT:
                raise ValueError("A tag never ends.")
            if len(parser.intern) > _MOST_NAMES or depth() > _MOST_OPEN:
                raise ValueError("No workbook has such elements.")
            yield
    parser.Parse(b"", True)
    yield
