"""An audit entry in a clerk's words. The entry itself keeps the codes."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date, datetime
from typing import Any

from django.template import defaultfilters
from django.utils import timezone
from django.utils.text import capfirst

from ingest.edits.custom import KINDS, PARTIES
from ingest.edits.modes import Mode
from ingest.formats.cwr.fields import field_label
from works.audit.models import AuditEntry
from works.conflicts.models import Conflict, Ruling
from works.domain.shares import Right, as_percent
from works.domain.territories import territory_name

OPERATOR = "The operator"
SUBJECTS = {  # By the model's name.
    "account": "Publisher's account",
    "action": "Review",
    "addededit": "Added edit",
    "agreement": "Agreement",
    "apitoken": "API token",
    "conflict": "Conflict",
    "duplicate": "Possible duplicate",
    "editsetting": "Edit setting",
    "invitation": "Invitation",
    "job": "Export of all data",
    "mailbox": "Mail choices",
    "iswccase": "ISWC case",
    "iswcpolicy": "ISWC settings",
    "membership": "Membership",
    "partylist": "List of parties",
    "policy": "Conflict settings",
    "regrouping": "Merge or split",
    "sender": "Sender",
    "society": "Society",
    "specialparty": "Special party",
    "standingwaiver": "Standing waiver",
    "tenant": "Review assignment",  # It spans failures, so it is logged on the society.
    "user": "User",
    "webhook": "Webhook",
}
_HEADINGS = {
    "edit added": "Added edit: created",
    "edit changed": "Added edit: rewritten",
    "edit set": "Edit setting: changed",
    "edit failures assigned": "Review: assigned",
}
_LABELS = {
    "approves_agreements_at_once": "Approves agreements automatically",
    "application": "Message",
    "asked_code": "Sender code asked for",
    "deadline_days": "Days to a deadline",
    "expires_at": "Expires",
    "first_iswc": "First ISWC of the block",
    "fix": "What to do",
    "home_territories": "Territories administered",
    "is_read_only": "Read-only",
    "is_test": "Test mode",
    "in_registration": "Allocation within registration",
    "is_block_real": "The block is real",
    "last_iswc": "Last ISWC of the block",
    "least": "At least",
    "may_request_iswcs": "May request ISWCs",
    "most": "At most",
    "reminder_days": "Days of notice for a reminder",
    "tis_code": "Territory",
}
_FOR_MACHINES = {"id", "ids", "sha256"}
_NOTHING: tuple[Any, ...] = (None, "", [])
_TEXTS = {  # What the entry's `reason` holds, where it is not one.
    "agreement approved": "Note",
    "agreement refused": "Note",
    "edit failure: asked": "Question",
    "edit failure: rejected": "Note",
    "edit failure: replied": "Reply",
}


def _day(text: str) -> str:
    return defaultfilters.date(date.fromisoformat(text), "j M Y")


def _moment(text: str) -> str:
    return defaultfilters.date(timezone.localtime(datetime.fromisoformat(text)), "j M Y, H:i")


def _right(name: str) -> str:
    return Right[name].label


_Reading = Callable[[Any], object]
_READINGS: dict[str, dict[str, _Reading]] = {  # By the model's name, and then the value's.
    "account": {"as_of": _day},
    "addededit": {
        "kind": KINDS.__getitem__,
        "field": field_label,
        "right": _right,
        "parties": PARTIES.__getitem__,
        "tis_code": territory_name,
        "least": as_percent,
        "most": as_percent,
    },
    "apitoken": {"expires_at": _moment},
    "conflict": {
        "deadline": _moment,
        "decision": lambda code: Ruling.Decision(code).label.lower(),
        "priority": lambda rank: Conflict.Priority(int(rank or 0)).label.lower(),
        "size": defaultfilters.filesizeformat,
    },
    "editsetting": {"mode": lambda code: Mode(code).label.lower()},
    "iswcpolicy": {"first_iswc": str, "last_iswc": str},
    "policy": {"rights": _right},
    "society": {"home_territories": territory_name, "first_iswc": str, "last_iswc": str},
    "standingwaiver": {"until": _day},
}


def _in_words(name: str, value: Any, reading: _Reading | None) -> str:
    if value in _NOTHING and name != "priority":  # The lowest priority is logged as blank.
        return "nobody" if name == "assignee" else "none"
    if isinstance(value, list):
        return ", ".join(_in_words(name, each, reading) for each in value)
    if reading:
        with suppress(KeyError, ValueError):  # An entry may outlive its code.
            return str(reading(value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:,}" if isinstance(value, int) else str(value)


def author_of(entry: AuditEntry) -> str:
    if entry.by:
        return str(entry.by)
    decided_by = entry.subject_type == "account" and (entry.after or {}).get("society")
    return str(decided_by or OPERATOR)


def heading_of(entry: AuditEntry) -> str:
    kind, done = SUBJECTS.get(entry.subject_type) or capfirst(entry.subject_type), entry.action
    for repeated in (f"{kind.lower()} ", "edit failure: ", "party list "):
        done = done.removeprefix(repeated)
    return _HEADINGS.get(entry.action) or f"{kind}: {done}"


def details_of(entry: AuditEntry) -> Iterator[str]:
    # An agreement's page words the terms of every version, and a decision's subject has its count.
    if entry.subject_type not in ("agreement", "action"):
        yield from _changes_in(entry)
    if entry.reason:
        yield f"{_TEXTS.get(entry.action, 'Reason')}: {entry.reason}"


def _changes_in(entry: AuditEntry) -> Iterator[str]:
    before, after = entry.before or {}, entry.after or {}
    readings = _READINGS.get(entry.subject_type, {})
    for name in before | after:
        old, new = before.get(name), after.get(name)
        is_unsaid = name not in before and new in _NOTHING and name != "assignee"
        if name in _FOR_MACHINES or is_unsaid or (name in before and old == new):
            continue
        label, reading = _LABELS.get(name) or field_label(name), readings.get(name)
        change = f"from {_in_words(name, old, reading)} to " if name in before else ""
        yield f"{label}: {change}{_in_words(name, new, reading)}"
