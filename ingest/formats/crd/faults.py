"""Why a statement is refused."""

import re
from datetime import date

from ingest.formats.crd.layout import Field, Kind, Layout

AGAIN = "Download the statement again, and send it without opening or saving it."
_WANTED = {
    Kind.DIGITS: "digits",
    Kind.COUNT: "digits",
    Kind.AMOUNT: "digits, with no point or sign",
    Kind.SIGN: "C or D",
    Kind.DATE: "a real date, as in 2026-07-15",
    Kind.TIME: "a time, as in 06:30:00",
}


class Fault(Exception):
    def __init__(
        self, line: int, problem: str, record: str = "", field: str = "", fix: str = AGAIN
    ) -> None:
        super().__init__(f"Line {line:,}: {problem} {fix}".rstrip())
        self.line, self.record, self.field = line, record, field
        self.message = f"{problem} {fix}".rstrip()


def shown(text: str) -> str:
    return "".join(each if each.isprintable() else "?" for each in text[:40])


def is_date(text: str) -> bool:
    try:
        return not text.strip() or bool(date.fromisoformat(text))
    except ValueError:
        return False


def fault_in(layout: Layout, line: str, number: int) -> Fault:
    """Of a line, as it stands in the file, that does not fit its layout."""
    code, length = layout.record_type, len(line.rstrip())
    signs = [each for each in layout.fields.values() if each.kind is Kind.SIGN]
    if signs and length < signs[-1].start:
        return Fault(
            number,
            f"This {code} record is cut short: it has {length:,} characters of {layout.length:,}.",
            code,
        )
    for field in layout.fields.values():
        if not _fits(field, text := line.ljust(layout.length)[field.span]):
            label = field.name.replace("_", " ")
            place = f"The {label} of this {code} record, at column {field.start:,},"
            return Fault(
                number,
                f'{place} is "{shown(text)}"; it must be {_WANTED[field.kind]}.',
                code,
                field.name,
            )
    return Fault(
        number,
        f"This {code} record has {length:,} characters; it may have {layout.length:,}.",
        code,
    )


def _fits(field: Field, text: str) -> bool:
    is_spelt = bool(re.fullmatch(field.pattern, text, re.DOTALL))
    return is_spelt and (field.kind is not Kind.DATE or is_date(text))
