"""Writes an ISWC file of either form, one submission or acknowledgement at a time."""

import json
from datetime import datetime
from typing import IO

from ingest.formats.detect import Format
from ingest.formats.iswc.flat import flat_line
from ingest.formats.iswc.names import HUB, RESOLUTION_AGENCY, timestamp
from ingest.formats.iswc.schema import HEADER, Plain

_as_json = json.JSONEncoder(ensure_ascii=False).encode


def file_header(
    *, agency: str, name: str, ipi_name_number: str, email: str, created: datetime
) -> Plain:
    return {
        "submittingAgency": agency,
        "submittingSourcedb": int(HUB if agency == RESOLUTION_AGENCY else agency),
        "submittingPublisher": {"name": name, "nameNumber": int(ipi_name_number), "email": email},
        "fileCreationDateTime": timestamp(created),
        "receivingAgency": HUB,
    }


class IswcWriter:
    """`kind` names the file's one list. In JSON, too, each item is a line."""

    def __init__(self, out: IO[bytes], *, form: str, kind: str, header: Plain) -> None:
        self._out, self._kind, self._header = out, kind, header
        self._is_json = form == Format.ISWC_JSON
        self.count = 0
        if self._is_json:
            out.write(f'{{"{HEADER}": {_as_json(header)},\n"{kind}": ['.encode())

    def add(self, plain: Plain) -> None:
        if self._is_json:
            text = f"{',' * bool(self.count)}\n{_as_json(plain)}"
        else:
            text = flat_line(self._kind, self._header, plain) + "\r\n"
        self._out.write(text.encode(errors="replace"))
        self.count += 1

    def finish(self) -> None:
        if self._is_json:
            self._out.write(b"\n]}\n")
