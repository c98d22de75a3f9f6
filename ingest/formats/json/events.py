"""JSON text as a stream of events, each with its line, in flat memory."""

import codecs
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import ijson

from ingest.formats.cwr.source import Unreadable
from ingest.formats.json.shapes import NESTING_LIMIT

LONGEST_TOKEN = 1 << 20  # Bytes.
LONGEST_VALUE = 32 << 20  # Characters of text in one work.
MOST_DIGITS = 4000  # The parser mishandles Python's refusal of a number of over 4,300.
_DIGITS_AS_ZERO = bytes.maketrans(b"123456789", b"0" * 9)
Event = tuple[str, Any]


def _as_utf8(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Windows tools add a mark, and PowerShell's `>` writes UTF-16."""
    rest = iter(blocks)
    first = next(rest, b"")
    if first.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return (text.encode() for text in codecs.iterdecode(chain([first], rest), "utf-16"))
    return chain([first.removeprefix(codecs.BOM_UTF8)], rest)


class Events:
    """`line` is that of the latest event. Raises Unreadable where the text stops being JSON."""

    def __init__(self, blocks: Iterable[bytes]) -> None:
        self.line = 1
        self.stream = self._read(blocks)

    def _read(self, blocks: Iterable[bytes]) -> Iterator[Event]:
        found = ijson.sendable_list()
        parser, waiting, digits = ijson.basic_parse_coro(found), 0, b""
        try:
            for block in _as_utf8(blocks):
                digits = digits[-MOST_DIGITS:] + block.translate(_DIGITS_AS_ZERO)
                if (at := digits.find(b"0" * (MOST_DIGITS + 1))) >= 0:
                    line = self.line + digits.count(b"\n", len(digits) - len(block), at)
                    problem = f"Line {line:,} has a run of more than {MOST_DIGITS:,} digits."
                    raise Unreadable(problem, "Correct it.", line)
                for piece in block.splitlines(keepends=True):
                    parser.send(piece)
                    waiting = 0 if found else waiting + len(piece)
                    if waiting > LONGEST_TOKEN:
                        problem = (
                            f"A value at line {self.line:,} is longer than the limit of 1 MiB."
                        )
                        raise Unreadable(problem, "Check that its quotes are closed.", self.line)
                    yield from found
                    found.clear()
                    self.line += piece.endswith(b"\n")
            parser.close()
            yield from found
        except (ijson.JSONError, ValueError, ArithmeticError) as error:
            raise self._not_json(error) from error

    def _not_json(self, error: Exception) -> Unreadable:
        said = error.args[0] if error.args else ""
        reason = said.decode(errors="replace") if isinstance(said, bytes) else str(said)
        reason = reason.partition("\n")[0].rpartition("error: ")[2].strip(" .")[:80]
        if isinstance(error, UnicodeError) or "UTF8" in reason:
            problem, fix = f"Line {self.line:,} is not UTF-8 text.", "Save the file as UTF-8."
        elif "EOF" in reason or "Incomplete" in reason:
            problem = f"The JSON stops at line {self.line:,}, before all is closed."
            fix = "It may have been cut short. Export it again."
        else:
            problem = f"Line {self.line:,} is not valid JSON ({reason})."
            fix = "Look there for a missing or extra comma, quote or bracket."
        return Unreadable(problem, fix, self.line)

    def _too_much(self, path: str) -> Unreadable:
        problem = f"{path} holds more text than the limit of 32 MiB."
        return Unreadable(problem, "Check that each work is an item of its own.", self.line)

    def value(self, first: Event, path: str, depth: int, most: int) -> Any:
        """The value that starts with `first`, within `depth` others and of `most` events at most."""
        top: list[Any] = []
        stack: list[Any] = [top]
        key, length = "", 0
        for count, (event, held) in enumerate(chain([first], self.stream)):
            within = stack[-1]
            if type(held) is str and (length := length + len(held)) > LONGEST_VALUE:
                raise self._too_much(path)
            if event == "map_key":
                if held in within:
                    problem = f"{path}: {held[:40]!r} is given twice, at line {self.line:,}."
                    raise Unreadable(problem, "Remove one.", self.line)
                key = held
                continue
            if event in ("end_map", "end_array"):
                stack.pop()
            else:
                if event in ("start_map", "start_array"):
                    held = {} if event == "start_map" else []
                    stack.append(held)
                    if len(stack) - 1 + depth > NESTING_LIMIT:
                        problem = (
                            f"{path} is nested deeper than the limit of {NESTING_LIMIT} levels."
                        )
                        raise Unreadable(problem, "Check it against the schema.", self.line)
                elif event == "number" and (length := length + len(str(held))) > LONGEST_VALUE:
                    raise self._too_much(path)
                if type(within) is dict:
                    within[key] = held
                else:
                    within.append(held)
            if len(stack) == 1:
                break
            if count > most:
                problem = f"{path} holds more than the limit of {most:,} values."
                raise Unreadable(problem, "Check that each work is an item of its own.", self.line)
        return top[0]
