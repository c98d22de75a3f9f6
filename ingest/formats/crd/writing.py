"""Writes a statement, numbering its lines and adding up its trailer."""

from collections.abc import Iterable, Mapping
from decimal import Decimal, localcontext
from typing import IO, Any

from ingest.formats.crd.layout import DETAILS, TOTALS
from ingest.formats.crd.records import DoesNotFit, write_record

_USUAL: dict[str, Any] = {
    "amount_decimals": 4,
    "royalty_fee_decimals": 4,
    "currency": "GBP",
    "version": "04.01",
}


def write_statement(
    out: IO[bytes],
    header: Mapping[str, Any],
    details: Iterable[Mapping[str, Any]],
    *,
    is_wide: bool = False,
) -> None:
    """Values are named as in layout.tsv. Raises DoesNotFit.

    With `is_wide`, the usage category has 8 columns rather than 7.
    """
    header = _USUAL | dict(header)
    counts, totals = dict.fromkeys(DETAILS, 0), dict.fromkeys(TOTALS, Decimal(0))

    def write(values: Mapping[str, Any], **own: Any) -> None:
        line = write_record({**values, **own}, header["amount_decimals"], is_wide=is_wide)
        out.write(line.encode("latin-1") + b"\r\n")

    write(header, record_type="HDR", sequence_number=1)
    with localcontext(prec=40):
        for number, values in enumerate(details, 2):
            if values.get("record_type") not in counts:
                raise DoesNotFit(f"A detail's record_type is one of {', '.join(DETAILS)}.")
            write(values, sequence_number=number)
            counts[values["record_type"]] += 1
            for name in TOTALS:
                totals[name] += values.get(name) or values.get(f"{name}_amount") or 0
        trailer: dict[str, Any] = {f"{name}_total": total for name, total in totals.items()}
        trailer |= {f"{code.lower()}_count": count for code, count in counts.items()}
        trailer |= {"hash_total": sum(totals.values()), "transaction_count": sum(counts.values())}
    write(trailer, record_type="TRL", sequence_number=sum(counts.values()) + 2)
