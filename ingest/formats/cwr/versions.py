from enum import StrEnum


class Version(StrEnum):
    V21 = "2.1"
    V22 = "2.2"
    V30 = "3.0"

    @property
    def in_group_header(self) -> str:
        return f"0{self}0"

    @property
    def suffix(self) -> str:
        return "V" + self.replace(".", "")


V21, V22, V30 = Version.V21, Version.V22, Version.V30
CWR_2 = (V21, V22)
