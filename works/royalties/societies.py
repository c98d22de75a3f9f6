"""Which registrations stand behind a society's payments."""

from works.domain.societies import SOCIETIES

PRS, MCPS = "052", "044"


def numbering_society(code: str) -> str:
    """MCPS uses PRS's tunecodes."""
    return PRS if code == MCPS else code


def registers_for(code: str) -> set[str]:
    """The society itself, its twin, and the hub that takes files for it."""
    codes = {PRS, MCPS} if code in (PRS, MCPS) else {code}
    hubs = {SOCIETIES[each].hub.upper() for each in codes if each in SOCIETIES} - {""}
    return codes | {
        c for c, each in SOCIETIES.items() if each.name.upper().partition(" ")[0] in hubs
    }
