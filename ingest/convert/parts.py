"""The works and agreements inside one transaction. An ACK may echo one, and carry another."""

from typing import NamedTuple

from ingest.convert.cwr_file import readable_value
from ingest.convert.notes import Notes
from ingest.edits.inspection import Inspection
from ingest.formats.cwr.framing import RawTransaction, header_types
from ingest.formats.cwr.records import Record
from ingest.formats.cwr.transaction import Transaction, read_records
from works.domain.agreement import Agreement
from works.domain.work import Work


class Part(NamedTuple):
    record_type: str
    value: Work | Agreement


def parts_of(raw: RawTransaction) -> list[Part]:
    """Those that can be read. A transaction is as the edits leave it, and an echo as it was sent."""
    if raw.record_type != "ACK":
        inspection = Inspection(raw)
        inspection.run_file_edits()
        runs = [inspection.transaction.records]
    else:
        runs, headers = list[list[Record]](), header_types(raw.version) - {"ACK"} | {"EXC"}
        for record in read_records(raw)[1:]:
            if record.record_type in headers:
                runs.append([record])
            elif runs and record.record_type != "MSG":
                runs[-1].append(record)
    values = [readable_value(Transaction(run, raw.version), True, Notes()) for run in runs]
    return [
        Part(run[0].record_type, value) for run, value in zip(runs, values, strict=True) if value
    ]
