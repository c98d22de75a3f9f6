"""What a file of works says about itself, whatever its format."""

from dataclasses import dataclass, field
from datetime import date


@dataclass(slots=True, kw_only=True)
class Batch:
    """The submitter's number for a group of transactions."""

    transaction_type: str
    batch_request: int


@dataclass(slots=True, kw_only=True)
class Envelope:
    """Who made the file, for whom, and when."""

    cwr_version: str = ""  # That the works were stated in, if any.
    cwr_revision: int = 0
    sender_type: str = "PB"
    sender_code: str = ""  # CISAC's code for a publisher, or a society's.
    sender_name: str = ""
    sender_ipi_name_number: str = ""
    recipient_code: str = ""
    file_sequence: int = 0
    creation_date: date | None = None
    creation_time: str = ""  # HHMMSS
    transmission_date: date | None = None
    character_set: str = ""
    software_package: str = ""
    software_package_version: str = ""
    batches: list[Batch] = field(default_factory=list)
