"""A field list in circulation that calls itself CWR 2.1 and 2.2, though no version has its layout.

It is recognised and read, never written.
"""

import re
from typing import NamedTuple

NAME = "the unofficial field list"
PROBLEM = (
    f"The file is in the layout of {NAME}, which calls itself CWR 2.1 or 2.2 but is not "
    "CISAC's: its fields stand elsewhere, and no society can read it."
)
FIX = "Convert it to standard CWR or import it into the catalogue, and add what it lacks."


class Column(NamedTuple):
    start: int  # From 1.
    size: int


def _layout(first: int, sizes: str) -> dict[str, Column]:
    """Each field follows the last with no gap."""
    columns = {}
    for name, size in (each.split(":") for each in sizes.split()):
        columns[name] = Column(first, int(size))
        first += int(size)
    return columns


def _detail(sizes: str) -> dict[str, Column]:
    return _layout(4, f"transaction_sequence:5 record_sequence:3 {sizes}")


_SHARES = "pr_share:6 mr_share:6 sr_share:6"
_TERRITORY = f"sequence_number:1 inclusion_indicator:1 tis_code:4 {_SHARES}"
LAYOUTS = {
    "HDR": _layout(
        4,
        """sender_type:2 sender_id:9 sender_name:45 creation_date:8 creation_time:8
        transmission_date:8 character_set:7 version_number:4""",
    ),
    "GRH": _layout(4, "transaction_type:3 group_id:5 version_number:4 batch_request:1"),
    "GRT": _layout(4, "group_id:5 transaction_count:5 record_count:8"),
    "TRL": _layout(4, "group_count:5 transaction_count:5 record_count:8"),
    "WRK": _detail(
        """submitter_work_number:14 title:60 language_code:2 work_type:22 duration:5
        catalogue_number:24 iswc:20 recorded_indicator:1 text_music_relationship:8
        composite_type:4 version_type:4 excerpt_type:4 music_arrangement:4 lyric_adaptation:4
        grand_rights_indicator:1 component_count:4"""
    ),
    "ALT": _detail("title:60 title_type:2 language_code:2"),
    "SWR": _detail(
        f"party_number:14 last_name:20 first_name:30 unknown_indicator:1 designation:2 {_SHARES}"
    ),
    "SWT": _detail(f"party_number:14 {_TERRITORY}"),
    "SPU": _detail(
        f"""publisher_sequence:2 party_number:14 name:60 publisher_type:1 unknown_indicator:1
        publisher_role:2 {_SHARES}"""
    ),
    "SPT": _detail(f"publisher_sequence:2 {_TERRITORY}"),
    "PER": _detail("last_name:40 first_name:30 ipi_name_number:11 ipi_base_number:13"),
    "REC": _detail(
        """recording_title:60 version_title:60 display_artist:50 submitter_recording_id:20
        isrc:12 recording_format:1 release_duration:5 release_date:8"""
    ),
    "ORN": _detail(
        """intended_purpose:4 production_title:60 cd_identifier:20 cut_number:4 library:60 bltvr:1
        production_year:4 episode_title:60 episode_number:4"""
    ),
}
LENGTHS = {kind: max(sum(each) - 1 for each in held.values()) for kind, held in LAYOUTS.items()}

_HEADER = re.compile(rb"HDR.{56}[0-9]{8}.{0,28}")  # Some let the version run to five characters.
_GROUP = re.compile(rb"GRH.{8}02\.[12]")
_STANDARD = (b"NWR", b"REV", b"AGR", b"ACK", b"ISW", b"EXC")


def is_unofficial(head: bytes) -> bool:
    """By its header, or by a WRK in a group of 2.1 or 2.2. A standard header rules it out."""
    header, group, first = [*filter(bytes.strip, head.splitlines()), b"", b"", b""][:3]
    if not header.startswith(b"HDR") or b"01.10" in header[59:] or b"3.0" in header[102:]:
        return False
    if first.startswith(b"WRK") and _GROUP.match(group):
        return True
    return bool(_HEADER.fullmatch(header.rstrip())) and not first.startswith((*_STANDARD, b"WRK"))


def values_in(text: str) -> dict[str, str]:
    """Each field of a record, trimmed. Raises KeyError for a type that the list does not have."""
    return {
        name: text[start - 1 : start - 1 + size].strip()
        for name, (start, size) in LAYOUTS[text[:3]].items()
    }
