"""Comparing titles and names, whatever their case, accents, punctuation and spacing."""

from typing import NamedTuple

_CAPITALS_AND_SPACES = bytes(each if bytes([each]).isalnum() else 32 for each in range(256)).upper()
_INSIDE_A_WORD = b"'`."


def in_ascii(text: str) -> str:
    if text.isascii():
        return text
    from anyascii import anyascii  # noqa: PLC0415  Slow to import, and seldom needed.

    return anyascii(text)


def words(text: str) -> list[str]:
    """The words in plain capitals: "Don't Stop, José" gives DONT, STOP, JOSE."""
    return in_ascii(text).encode().translate(_CAPITALS_AND_SPACES, _INSIDE_A_WORD).decode().split()


def normalised(text: str) -> str:
    """Text with no letter or digit, such as "???", stands for itself."""
    return "".join(words(text)) or text


class Identity(NamedTuple):
    """What tells one interested party from another. A publisher's name is its last name."""

    last_name: str
    first_name: str = ""
    ipi_name_number: str = ""
    ipi_base_number: str = ""

    def __str__(self) -> str:
        return f"{self.first_name} {self.last_name}".strip()

    def could_be(self, other: "Identity") -> bool:
        """Whether one submitter may mean the same party by both.

        A shared IPI number allows a change of name; a shared name allows a corrected number.
        """
        if self == other or not (self.last_name and other.last_name):
            return True
        if self.ipi_name_number and self.ipi_name_number == other.ipi_name_number:
            return True
        if self.ipi_base_number and self.ipi_base_number == other.ipi_base_number:
            return True
        if sorted(words(str(self))) == sorted(words(str(other))):  # "DOE, JANE" is JANE DOE.
            return True
        shorter, longer = sorted(map(normalised, (self.first_name, other.first_name)), key=len)
        same_last_name = normalised(self.last_name) == normalised(other.last_name)
        return same_last_name and longer.startswith(shorter)
