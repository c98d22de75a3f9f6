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
        """CWRPORTAL_MAX_FILE_SIZE and so on. Raises ValueError for one that is no number."""
        values = {}
        for each in fields(cls):
            key = f"CWRPORTAL_MAX_{each.name.upper()}"
            if text := os.environ.get(key, "").strip():
                if not text.isdecimal() or not int(text):
                    raise ValueError(f"{key} is {text!r}; it must be a whole number above zero.")
                values[each.name] = int(text)
        return cls(**values)

    @property
    def size_label(self) -> str:
        for power, unit in ((30, "GiB"), (20, "MiB"), (10, "KiB")):
            if self.file_size % (1 << power) == 0:
                return f"{self.file_size >> power} {unit}"
        return f"{self.file_size:,} bytes"


DEFAULT_LIMITS = Limits()
