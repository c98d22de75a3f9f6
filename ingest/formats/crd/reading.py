"""Reads a statement in one pass, in flat memory, and holds it to its trailer."""

import hashlib
import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import IO

from ingest.formats.crd.faults import Fault, fault_in, is_date, shown
from ingest.formats.crd.layout import DETAILS, LAYOUTS, TOTALS, Layout, width_of
from ingest.formats.crd.records import Values, amount_of, read_record
from ingest.formats.cwr.source import Source, Unreadable
from ingest.formats.limits import DEFAULT_LIMITS, Limits

# Its number, layout and text, and then gross, commission, tax and net, signed, in the file's units.
# An adjustment has only the last.
Detail = tuple[int, Layout, str, int, int, int, int]

_is_date = lru_cache(4096)(is_date)
_MONEY = {
    code: LAYOUTS[code].picker(
        "sign",
        "gross_amount",
        "commission",
        "tax",
        "adjustment_amount" if code == "ADJ" else "net_amount",
    )
    for code in DETAILS
}
# What follows the sign can be read in two ways once a line has lost its padding.
_SIGNED = {code: LAYOUTS[code].fields["sign"].start for code in DETAILS}
_WHOSE = ("society_code", "recipient_code", "currency", "amount_decimals")


class Statement:
    """Iterate once. Raises Fault, perhaps only at the end: trust nothing until then."""

    def __init__(self, stream: IO[bytes], limits: Limits = DEFAULT_LIMITS) -> None:
        self.counts = dict.fromkeys(DETAILS, 0)
        self.units = dict.fromkeys(TOTALS, 0)  # Complete once the trailer is read.
        self.warnings: list[Fault] = []
        self.trailer: Values = {}
        self._layouts = dict(LAYOUTS)
        self._lines = _numbered(Source(stream, limits, keeps_blanks=True))
        self.header, self.decimals = self._read_header()
        self._content = hashlib.sha256(repr([self.header[name] for name in _WHOSE]).encode())

    @property
    def totals(self) -> dict[str, Decimal]:
        return {name: amount_of(units, self.decimals) for name, units in self.units.items()}

    @property
    def digest(self) -> str:
        """The same whatever the line ends, padding and encoding, and the day on which it was written out."""
        made = b"" if any(self.counts.values()) else str(self.header["creation_date"]).encode()
        return hashlib.sha256(self._content.digest() + made).hexdigest()

    def _read_header(self) -> tuple[Values, int]:
        _, line = next(self._lines)
        if line[10:13] != "HDR":
            raise Fault(
                1,
                "A CRD statement begins with 0000000001HDR, and this file does not.",
                fix="Send the CRD file from PRS or MCPS, whole.",
            )
        header = read_record(*self._fitted(1, line), 0)
        for name, pattern, wanted in (
            ("society_code", r" *[0-9]{1,3}", "a society's code, such as 052"),
            ("amount_decimals", "[0-9]", "a digit"),
            ("currency", "[A-Z]{3}", "three capitals, such as GBP"),
            ("version", r"04\.[0-9]{2}", "04.01, or another version of CRD 4"),
        ):
            if not re.fullmatch(pattern, text := "" if header[name] is None else str(header[name])):
                label = name.replace("_", " ")
                raise Fault(
                    1,
                    f'The header\'s {label} is "{shown(text)}"; it must be {wanted}.',
                    "HDR",
                    name,
                )
        header["society_code"] = header["society_code"].strip().zfill(3)
        return header, header["amount_decimals"]

    def __iter__(self) -> Iterator[Detail]:
        number, sums, counts = 1, [0, 0, 0, 0, 0], self.counts
        for number, raw in self._lines:
            layout, line = self._fitted(number, raw)
            if (code := layout.record_type) not in counts:
                self.units = dict(zip(TOTALS, sums, strict=True))
                return self._read_trailer(number, layout, line)
            sign, *texts = _MONEY[code](line)
            gross, commission, tax, net = [int(each) if each > "/" else 0 for each in texts]
            if sign == "D":
                gross, commission, tax, net = -gross, -commission, -tax, -net
            sums[0] += gross
            sums[1] += commission
            sums[2] += tax
            sums[4 if code == "ADJ" else 3] += net
            counts[code] += 1
            self._content.update(line[: _SIGNED[code]].encode("ascii", "ignore"))
            yield number, layout, line, gross, commission, tax, net
        raise Fault(number, "The file ends here, with no trailer (TRL): it is cut short.")

    def _fitted(self, number: int, raw: str) -> tuple[Layout, str]:
        """The line's layout, and the line at its full length."""
        code = raw[10:13]
        if code not in self._layouts:
            problem = f'"{shown(code)}", at column 11, is not a type of record.'
            raise Fault(
                number, problem if raw.strip() else "This line is empty.", field="record_type"
            )
        layout, line = self._layouts[code], raw
        if len(raw) != layout.length or not layout.fits(raw):
            layout, line = self._mended(number, code, raw)
        for span in layout.dates:
            if not _is_date(line[span]):
                raise fault_in(layout, line, number)
        if line[:10] != f"{number:010d}":
            cause = "a line is missing, repeated or out of order"
            problem = (
                f"This record is numbered {int(line[:10].strip() or 0)}, not {number}: {cause}."
            )
            raise Fault(number, problem, code, "sequence_number")
        return layout, line

    def _mended(self, number: int, code: str, raw: str) -> tuple[Layout, str]:
        """For a line of another width, without its padding, or saved again as UTF-8."""
        spellings = (
            [raw]
            if raw.isascii()
            else [raw, raw.encode("latin-1", "replace").decode(errors="replace")]
        )
        for text in spellings:
            layout = width_of(text, self._layouts[code])
            if layout.fits(line := text.rstrip(" ").ljust(layout.length)):
                self._layouts[code] = layout  # The lines after it may have lost their padding.
                return layout, line
        raise fault_in(self._layouts[code], raw, number)

    def _read_trailer(self, number: int, layout: Layout, line: str) -> None:
        if layout.record_type == "HDR":
            raise Fault(
                number,
                "A second header (HDR) comes before the trailer.",
                "HDR",
                fix="Send each statement as a file of its own.",
            )
        if next(self._lines, None):
            raise Fault(
                number + 1,
                "The file goes on after its trailer (TRL).",
                fix="Send each statement as a file of its own.",
            )
        self.trailer = stated = read_record(layout, line, self.decimals)
        for code, count in self.counts.items():
            if (stated[name := f"{code.lower()}_count"] or 0) != count:
                raise Fault(
                    number,
                    f"The trailer counts {stated[name] or 0:,} {code} records; the file has {count:,}.",
                    "TRL",
                    name,
                )
        if (count := stated["transaction_count"] or 0) not in (number - 2, number):
            problem = f"The trailer counts {count:,} transactions; the file has {number - 2:,}."
            raise Fault(number, problem, "TRL", "transaction_count")
        for what, total in self.totals.items():
            if stated[name := f"{what}_total"] != total:
                problem = (
                    f"The trailer's {what} total is {stated[name]:,f}; the lines give {total:,f}."
                )
                raise Fault(number, problem, "TRL", name)
        hashes = (sum(self.units.values()), sum(map(abs, self.units.values())))
        if stated["hash_total"] not in [amount_of(each, self.decimals) for each in hashes]:
            problem = (
                f"The hash total, {stated['hash_total']:,f}, is not the sum of the five totals."
            )
            self.warnings.append(
                Fault(
                    number,
                    problem,
                    "TRL",
                    "hash_total",
                    "Those agree with the lines, so nothing is wrong with the money.",
                )
            )

    def records(self) -> Iterator[Values]:
        """The detail lines, with every field."""
        return (read_record(layout, line, self.decimals) for _, layout, line, *_ in self)


def _numbered(source: Source) -> Iterator[tuple[int, str]]:
    try:
        yield from enumerate(source, 1)
    except Unreadable as error:
        fix = "Send the CRD file as the society gave it, plain or alone in a .zip."
        raise Fault(error.line, error.problem, fix=fix) from error
