"""One line as named values, and back."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from ingest.formats.crd.layout import LAYOUTS, WIDER, Field, Kind, Layout

# Text and digits are str, blank if absent. Counts are int and dates are date, or None.
# Amounts are Decimal, and carry their sign.
Values = dict[str, Any]


class DoesNotFit(ValueError):
    pass


def text_of(raw: str) -> str:
    """A column is a byte, so a field may hold UTF-8 or Windows' Latin letters."""
    text = raw.rstrip(" ")
    if not text.isascii():
        for codec in ("utf-8", "cp1252"):
            try:
                return text.encode("latin-1").decode(codec)
            except UnicodeError:
                continue
    return text


def amount_of(units: int, decimals: int) -> Decimal:
    """Exact, however many digits it has."""
    return Decimal(f"{units}E-{decimals}")


def read_record(layout: Layout, line: str, decimals: int) -> Values:
    """Of a line that fits its layout."""
    values: Values = {}
    for name, field in layout.fields.items():
        raw = line[field.span]
        if field.kind is Kind.AMOUNT:
            sign = -1 if line[layout.fields[field.sign].span] == "D" else 1
            values[name] = amount_of(sign * int(raw.strip() or 0), decimals)
        elif field.kind is Kind.COUNT:
            values[name] = int(raw) if raw.strip() else None
        elif field.kind is Kind.DATE:
            values[name] = date.fromisoformat(raw) if raw.strip() else None
        else:
            values[name] = raw.strip() if field.kind is Kind.DIGITS else text_of(raw)
    return values


def write_record(values: Mapping[str, Any], decimals: int, *, is_wide: bool = False) -> str:
    """What is left out is blank, or zero for an amount. A sign left out follows the amounts."""
    code = values["record_type"]
    layout = WIDER[code] if is_wide and code in WIDER else LAYOUTS[code]
    if unknown := values.keys() - layout.fields.keys():
        raise DoesNotFit(f"{code} has no field {min(unknown)}.")
    signed = dict(values)
    for field in layout.fields.values():
        if field.kind is Kind.AMOUNT and (amount := values.get(field.name)):
            sign = "D" if amount < 0 else "C"
            if signed.setdefault(field.sign, sign) != sign:
                raise DoesNotFit(
                    f"{code} has one sign for all its amounts, and {field.name} has another."
                )
    line = "".join(
        _written(each, signed.get(each.name), decimals) for each in layout.fields.values()
    )
    if not layout.fits(line):
        raise DoesNotFit(f"{code} has something other than digits in a field for digits.")
    return line


def _written(field: Field, value: Any, decimals: int) -> str:
    if field.kind is Kind.AMOUNT:
        whole, _, fraction = f"{Decimal(value or 0).copy_abs():f}".partition(".")
        if fraction[decimals:].strip("0"):
            raise DoesNotFit(f"{field.name} is {value}, and the file has {decimals} decimals.")
        text = (whole + fraction[:decimals].ljust(decimals, "0")).zfill(field.size)
    elif value is None or value == "":
        text = "C" if field.kind is Kind.SIGN else ""
    else:
        is_numeric = field.kind in (Kind.COUNT, Kind.DIGITS)
        text = str(value).zfill(field.size) if is_numeric else str(value)
    try:
        data = text.encode("cp1252")
    except UnicodeEncodeError:
        data = b"\n"
    if len(data) > field.size or any(byte < 32 for byte in data):
        raise DoesNotFit(f"{field.name} holds {field.size} Latin characters, not {value!r}.")
    if text_of(raw := data.decode("latin-1")) != text.rstrip(" "):
        raise DoesNotFit(f"{field.name} is {value!r}, which would be read back as UTF-8.")
    return raw.ljust(field.size)
