"""An audit entry in a clerk's words. The entry itself keeps the codes."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date, datetime
from functools import partial
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, override

from cwrportal.web.display.codes import glossed_field
from cwrportal.web.display.facts import affiliation, right_in_words
from cwrportal.web.display.revisions import changes_of_agreement
from ingest.edits.custom import KINDS, PARTIES
from ingest.edits.modes import Mode
from works.audit.models import AuditEntry
from works.conflicts.models import Conflict, Ruling
from works.domain.codes import spelt_out
from works.domain.shares import Right
from works.domain.territories import territory_name
from works.local.writing import file_size, moment, number, percent, short_day

OPERATOR = gettext_lazy("The operator")
SUBJECTS = {  # By the model's name.
    "account": gettext_lazy("Publisher's account"),
    "action": gettext_lazy("Review"),
    "addededit": gettext_lazy("Added edit"),
    "agreement": gettext_lazy("Agreement"),
    "apitoken": gettext_lazy("API token"),
    "conflict": gettext_lazy("Conflict"),
    "duplicate": gettext_lazy("Possible duplicate"),
    "editsetting": gettext_lazy("Edit setting"),
    "invitation": gettext_lazy("Invitation"),
    "job": gettext_lazy("Export of all data"),
    "mailbox": gettext_lazy("Mail choices"),
    "iswccase": gettext_lazy("ISWC case"),
    "iswcpolicy": gettext_lazy("ISWC settings"),
    "membership": gettext_lazy("Membership"),
    "partylist": gettext_lazy("List of parties"),
    "policy": gettext_lazy("Conflict settings"),
    "regrouping": gettext_lazy("Merge or split"),
    "sender": gettext_lazy("Sender"),
    "society": gettext_lazy("Society"),
    "specialparty": gettext_lazy("Special party"),
    "standingwaiver": gettext_lazy("Standing waiver"),
    # It spans failures, so it is logged on the society.
    "tenant": gettext_lazy("Review assignment"),
    "user": gettext_lazy("User"),
    "webhook": gettext_lazy("Webhook"),
}
_HEADINGS = {
    "edit added": gettext_lazy("Added edit: created"),
    "edit changed": gettext_lazy("Added edit: rewritten"),
    "edit set": gettext_lazy("Edit setting: changed"),
    "edit failures assigned": gettext_lazy("Review: assigned"),
}
_LABELS = {
    "approves_agreements_at_once": gettext_lazy("Approves agreements automatically"),
    "application": gettext_lazy("Message"),
    "AGR": gettext_lazy("Agreements"),
    "NWR": gettext_lazy("New works"),
    "REV": gettext_lazy("Revised works"),
    "asked_code": gettext_lazy("Sender code asked for"),
    "deadline_days": gettext_lazy("Days to a deadline"),
    "expires_at": gettext_lazy("Expires"),
    "first_iswc": gettext_lazy("First ISWC of the block"),
    "fix": gettext_lazy("What to do"),
    "home_territories": gettext_lazy("Territories administered"),
    "is_read_only": gettext_lazy("Read-only"),
    "is_test": gettext_lazy("Test mode"),
    "in_registration": gettext_lazy("Allocation within registration"),
    "is_block_real": gettext_lazy("The block is real"),
    "last_iswc": gettext_lazy("Last ISWC of the block"),
    "least": gettext_lazy("At least"),
    "may_request_iswcs": gettext_lazy("May request ISWCs"),
    "most": gettext_lazy("At most"),
    "reminder_days": gettext_lazy("Days of notice for a reminder"),
    "tis_code": gettext_lazy("Territory"),
}
_FOR_MACHINES = {"id", "ids", "sha256"}
_NOTHING: tuple[Any, ...] = (None, "", [])
_TEXTS = {  # What the entry's `reason` holds, where it is not one.
    "agreement approved": gettext_lazy("Note"),
    "agreement refused": gettext_lazy("Note"),
    "edit failure: asked": gettext_lazy("Question"),
    "edit failure: rejected": gettext_lazy("Note"),
    "edit failure: replied": gettext_lazy("Reply"),
}


def _day(text: str) -> str:
    return short_day(date.fromisoformat(text))


def _moment(text: str) -> str:
    return moment(datetime.fromisoformat(text))


def _right(name: str) -> str:
    return right_in_words(Right[name])


def _territory(stated: dict[str, str]) -> str:
    name = territory_name(stated["tis_code"])
    is_left_out = stated.get("inclusion_indicator") == "E"
    return _("without %(territory)s") % {"territory": name} if is_left_out else name


def _party(stated: dict[str, Any]) -> str:
    name = " ".join(filter(None, (stated.get("first_name"), stated["last_name"])))
    return f"{name} ({spelt_out('agreement_role', stated['agreement_role']).lower()})"


_Reading = Callable[[Any], object]
_BY_ENDING: dict[str, _Reading] = {"_date": _day, "_share": percent, "_society": affiliation}
_READINGS: dict[str, dict[str, _Reading]] = {  # By the model's name, and then the value's.
    "account": {"as_of": _day},
    "addededit": {
        "kind": KINDS.__getitem__,
        "field": glossed_field,
        "right": _right,
        "parties": PARTIES.__getitem__,
        "tis_code": territory_name,
        "least": percent,
        "most": percent,
    },
    "apitoken": {"expires_at": _moment},
    "catalogueagreement": {
        "parties": _party,
        "territories": _territory,
        "writer_rate": percent,
        "post_term_status": partial(spelt_out, "post_term_collection_status"),
        **{
            name: partial(spelt_out, name)
            for name in ("agreement_type", "prior_royalty_status", "sales_manufacture_clause")
        },
    },
    "conflict": {
        "deadline": _moment,
        "decision": lambda code: Ruling.Decision(code).label.lower(),
        "priority": lambda rank: Conflict.Priority(int(rank or 0)).label.lower(),
        "size": file_size,
    },
    "editsetting": {"mode": lambda code: Mode(code).label.lower()},
    "iswcpolicy": {"first_iswc": str, "last_iswc": str},
    "policy": {"rights": _right},
    "recipient": {"sequence_year": lambda year: year or _("none")},
    "society": {"home_territories": territory_name, "first_iswc": str, "last_iswc": str},
    "standingwaiver": {"until": _day},
}


def _in_words(name: str, value: Any, reading: _Reading | None) -> str:
    if value in _NOTHING and name != "priority":  # The lowest priority is logged as blank.
        return _("nobody") if name == "assignee" else _("none")
    if isinstance(value, list):
        return ", ".join(_in_words(name, each, reading) for each in value)
    if reading:
        with suppress(KeyError, ValueError):  # An entry may outlive its code.
            return str(reading(value))
    if isinstance(value, dict):
        return ", ".join(f"{key}: {_in_words(key, each, None)}" for key, each in value.items())
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return number(value) if isinstance(value, int) else str(value)


def author_of(entry: AuditEntry) -> str:
    if entry.by:
        return str(entry.by)
    decided_by = entry.subject_type == "account" and (entry.after or {}).get("society")
    return str(decided_by or OPERATOR)


def heading_of(entry: AuditEntry) -> str:
    kind, done = SUBJECTS.get(entry.subject_type) or capfirst(entry.subject_type), entry.action
    with override(None):  # The action is stored in English.
        english = kind.lower()
    for repeated in (f"{english} ", "edit failure: ", "party list "):
        done = done.removeprefix(repeated)
    return str(_HEADINGS.get(entry.action) or f"{kind}: {done}")


def details_of(entry: AuditEntry) -> Iterator[str]:
    # An agreement's page words the terms of every version, and a decision's subject has its count.
    if entry.action == "agreement revised" and entry.subject_type == "catalogueagreement":
        yield from changes_of_agreement(entry)
    elif entry.subject_type not in ("agreement", "action"):
        yield from _changes_in(entry)
    if entry.reason:
        label = _TEXTS.get(entry.action) or _("Reason")
        yield f"{label}: {entry.reason}"


def _changes_in(entry: AuditEntry) -> Iterator[str]:
    before, after = entry.before or {}, entry.after or {}
    readings = _READINGS.get(entry.subject_type, {})
    for name in before | after:
        old, new = before.get(name), after.get(name)
        is_unsaid = old in _NOTHING and new in _NOTHING and name != "assignee"
        if name in _FOR_MACHINES or is_unsaid or (name in before and old == new):
            continue
        label = _LABELS.get(name) or glossed_field(name)
        reading = readings.get(name) or _BY_ENDING.get(name[name.rfind("_") :])
        was, now = _in_words(name, old, reading), _in_words(name, new, reading)
        if name in before and after:
            said = {"label": label, "before": was, "after": now}
            yield _("%(label)s: from %(before)s to %(after)s") % said
        else:
            yield f"{label}: {now if after else was}"
