"""How much input is read before it is refused. Each can be set in the environment."""

import os
from dataclasses import dataclass, fields


@dataclass(frozen=True)
class Limits:
    file_size: int = 4 << 30  # Bytes, as sent and once unzipped.
    line_length: int = 4096
    transaction_records: int = 50_000
    transaction_findings: int = 200

    @classmethod
    def from_environment(cls) -> "Limits":
        """CWRPORTAL_MAX_FILE_SIZE and so on."""
        names = {each.name: f"CWRPORTAL_MAX_{each.name.upper()}" for each in fields(cls)}
        return cls(
            **{name: int(os.environ[key]) for name, key in names.items() if key in os.environ}
        )

    @property
    def size_label(self) -> str:
        for power, unit in ((30, "GiB"), (20, "MiB"), (10, "KiB")):
            if self.file_size % (1 << power) == 0:
                return f"{self.file_size >> power} {unit}"
        return f"{self.file_size:,} bytes"


DEFAULT_LIMITS = Limits()
