"""Accounts for every edit: an edit that could not be checked is never passed off as passed."""

from collections.abc import Collection, Iterable
from enum import StrEnum

import ingest.edits.on_file  # noqa: F401  Importing it fills the registry, societies' edits too.
from ingest.edits.catalogue import Edit, edits_of
from ingest.edits.reference import OTHERS_AGREEMENTS
from ingest.edits.registry import CHECKED, REPORTED_AS
from ingest.edits.rulebook import load_edits
from ingest.formats.cwr.layout import LAYOUTS, RECORD_TYPES
from ingest.formats.cwr.versions import V22, V30
from works.domain.societies import SOCIETIES

NEEDS = {
    "file": "only the file",
    "senders": "the society's list of senders",
    "works": "what is already registered",
    "agreements": "the society's agreements",
    "ipi": "the IPI system",
    "iswc-block": "the society's own ISWC block",
    "external": "a database outside this system",
}
ANY_SOCIETY = "ANY"  # Of an edit that is nobody's own, and off until a society switches it on.
_SOCIETY_CODES: dict[str, set[str]] = {
    ANY_SOCIETY: set(),
    "ABRAMUS/UBC": {"201", "093"},
    "ASCAP": {"010"},
    "BMI": {"021"},
    "GEMA": {"035"},
    "HFA": {"034"},
    "SACEM": {"058"},
    "SESAC": {"071"},
    "SGAE": {"072"},
    "SIAE": {"074"},
    "ICE": {"319", *(code for code, society in SOCIETIES.items() if society.hub == "ICE")},
    "MUSICMARK": {
        "707",
        *(code for code, society in SOCIETIES.items() if society.hub == "MUSICMARK"),
    },
}
_SOCIETY_CODES["AGREEMENT-NUMBERS"] = _SOCIETY_CODES["ICE"]
FAMILY_OF = {kind: RECORD_TYPES[layout.kind][0] for kind, layout in LAYOUTS[V22].items()}
FAMILY_OF["VER"] = "VER"
FAMILY_OF_30 = {kind: RECORD_TYPES[layout.kind][0] for kind, layout in LAYOUTS[V30].items()}


class State(StrEnum):
    CHECKED = "checked"
    SAME_FAULT = "same fault"
    DIGITS_ONLY = "digits only"
    NOT_CHECKED = "not checked"


def families_in(version: str) -> dict[str, str]:
    """For each record type, the one whose name its edits bear."""
    return FAMILY_OF_30 if version == V30 else FAMILY_OF


def state_of(edit: Edit) -> State:
    load_edits(edit.version)
    if edit.key in REPORTED_AS:
        return State.SAME_FAULT
    if edit.key not in CHECKED:
        return State.NOT_CHECKED
    return State.DIGITS_ONLY if edit.needs in ("ipi", "external") else State.CHECKED


def applies_to(edit: Edit, recipient: str) -> bool:
    return not edit.society or any(
        recipient in _SOCIETY_CODES[name] for name in edit.society.split()
    )


def unchecked(
    record_types: Iterable[str],
    *,
    version: str,
    recipient: str = "",
    had: Collection[str] = (),
    in_force: Collection[str] | None = None,
) -> list[Edit]:
    """The edits that concern such a file but were not checked, or only by their digits.

    `had` names the outside data that was at hand, as in NEEDS. `in_force` names the society
    edits that are switched on; without it they are the recipient's own.
    """
    families = {families_in(version).get(record_type) for record_type in record_types}

    def is_missed(edit: Edit) -> bool:
        if not edit.society:
            return state_of(edit) is State.NOT_CHECKED or edit.needs not in ("file", *had)
        is_on = applies_to(edit, recipient) if in_force is None else edit.setting in in_force
        has_agreements = edit.needs == "agreements" and OTHERS_AGREEMENTS in had
        return is_on and edit.needs not in ("file", *had) and not has_agreements

    return [
        edit
        for edit in edits_of(version).values()
        if edit.family in families and version in edit.versions and is_missed(edit)
    ]


def by_reason(edits: Iterable[Edit]) -> dict[str, list[Edit]]:
    """Unchecked edits under a phrase that says why."""
    reasons: dict[str, list[Edit]] = {}
    for edit in edits:
        if state_of(edit) is State.DIGITS_ONLY:
            numbers = "IPI numbers" if edit.needs == "ipi" else "ISNIs"
            reason = f"{numbers} are checked by their digits, but not looked up"
        else:
            reason = f"These need {NEEDS[edit.needs]}"
        reasons.setdefault(reason, []).append(edit)
    return reasons
