"""Whole files. They are numbered and counted here, so that the product's writer has a rival."""

import io
import zipfile
from dataclasses import dataclass, replace

from ingest.formats.cwr.versions import V22, V30, Version
from tests.builders.records import CREATED, index_of, ipi_of, line_of, with_fields

SENDER = "BRAMBLE SONGS"
SENDER_IPI = ipi_of(SENDER)
_FILE_TYPES = {"ACK": "ACK2", "ISR": "ISR", "ISA": "ISA", "LIC": "LIC"}
_ENCODINGS = {"UTF-8": "utf-8", "BIG5": "big5", "GB": "gb2312"}


@dataclass(frozen=True)
class Transmission:
    """A finished file, to be spoilt: nothing is numbered or counted again."""

    lines: tuple[str, ...]
    encoding: str
    version: Version = V22

    def _index(self, record):
        return index_of(record, [line[:3] for line in self.lines])

    def _spliced(self, start, stop, lines):
        return replace(self, lines=(*self.lines[:start], *lines, *self.lines[stop:]))

    def rewrite(self, record, change):
        """`change` takes the record's line and returns another."""
        at = self._index(record)
        return self._spliced(at, at + 1, [change(self.lines[at])])

    def set(self, record, /, **values):
        return self.rewrite(record, lambda line: with_fields(line, self.version, **values))

    def insert(self, *lines, after):
        at = self._index(after) + 1
        return self._spliced(at, at, lines)

    def without(self, record):
        at = self._index(record)
        return self._spliced(at, at + 1, [])

    def as_bytes(self, line_end="\r\n"):
        return "".join(line + line_end for line in self.lines).encode(self.encoding)


def a_transmission(
    *transactions,
    version=V22,
    sender_name=SENDER,
    sender_ipi=SENDER_IPI,
    character_set="",
    groups=None,
    file_type=None,
    **header,
):
    """One group for each type, in order of first appearance, unless `groups` lists (type, drafts).

    In 3.0 the file's type follows from its first group, unless `file_type` gives it.
    """
    version, number = Version(version), sender_ipi.zfill(11)
    if version is V30:
        transactions = [each.in_cwr_3() for each in transactions]
        groups = groups and [(kind, [t.in_cwr_3() for t in drafts]) for kind, drafts in groups]
    if groups is None:
        kinds = dict.fromkeys(each.record_type for each in transactions)
        groups = [(kind, [t for t in transactions if t.record_type == kind]) for kind in kinds]
    values = CREATED | {
        "sender_name": sender_name,
        "transmission_date": CREATED["creation_date"],
        "character_set": character_set,
    }
    if version is V30:
        file_type = file_type or _FILE_TYPES.get(groups[0][0] if groups else "", "SUB")
        values |= {"sender_type": "PB", "ipi_name_number": number, "version": "3.0"}
        values["file_name"] = f"CW240001BRS_008_V3-0-0.{file_type}"
    else:
        values |= {"sender_type": "PB" if number.startswith("00") else number[:2]}
        values |= {"sender_id": number[2:], "edi_version": "01.10", "version": "2.2", "revision": 2}
    framing = max(version, V22)
    lines = [line_of("HDR", version, **values | header)]
    for group_id, (kind, drafts) in enumerate(groups, 1):
        body = [line for n, draft in enumerate(drafts) for line in draft.lines(version, n)]
        opening = {"transaction_type": kind, "version_number": version.in_group_header}
        counts = {"transaction_count": len(drafts), "record_count": len(body) + 2}
        lines += [line_of("GRH", framing, group_id=group_id, **opening), *body]
        lines += [line_of("GRT", framing, group_id=group_id, **counts)]
    total = sum(len(drafts) for _, drafts in groups)
    counts = {
        "group_count": len(groups),
        "transaction_count": total,
        "record_count": len(lines) + 1,
    }
    encoding = _ENCODINGS.get(character_set.upper(), "latin-1")
    return Transmission((*lines, line_of("TRL", framing, **counts)), encoding, framing)


def a_file(*transactions, **options):
    """The bytes of `a_transmission`."""
    return a_transmission(*transactions, **options).as_bytes()


def zipped(members, compression=zipfile.ZIP_DEFLATED):
    """A zip of one file's bytes, or of several by name."""
    if isinstance(members, bytes):
        members = {"CW240001BRS_052.V22": members}
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, compression)
    return out.getvalue()
