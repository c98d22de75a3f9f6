"""What a society can have an edit do."""

from enum import StrEnum


class Mode(StrEnum):
    REJECT = "reject"
    HOLD = "hold"
    WARN = "warn"
    OFF = "off"

    @property
    def label(self) -> str:
        return "Hold for staff" if self is Mode.HOLD else self.capitalize()

    @property
    def rank(self) -> int:
        """0 for the harshest."""
        return list(Mode).index(self)
