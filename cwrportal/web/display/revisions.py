"""The history of a catalogue work, party or agreement, with what each step changed."""

from collections.abc import Sequence
from dataclasses import fields
from itertools import zip_longest
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from cwrportal.web.display.agreement_changes import differences
from cwrportal.web.display.changes import changes_between, changes_of_fields
from cwrportal.web.display.facts import in_words
from works.audit.models import AuditEntry
from works.catalogue.models import Revision
from works.catalogue.selectors import works_in_versions
from works.domain.agreement import Agreement
from works.domain.plain import from_plain
from works.local.writing import percent


class Step(NamedTuple):
    revision: Revision
    changes: list[str]


def steps_of(revisions: Sequence[Revision]) -> list[Step]:
    """Of some consecutive revisions of one work, newest first. In a fixed number of queries."""
    if not revisions:
        return []
    oldest = revisions[-1]
    earlier = [
        *revisions[1:],
        *Revision.objects.filter(work=oldest.work_id, number=oldest.number - 1),
    ]
    works = works_in_versions(each.version_id for each in (*revisions, *earlier))
    return [
        Step(new, changes_between(works[old.version_id], works[new.version_id]))
        if old and old.version_id != new.version_id
        else Step(new, [])
        for new, old in zip_longest(revisions, earlier)
    ]


def changes_of_party(entry: AuditEntry) -> list[str]:
    return _of_values(entry.before, entry.after) if entry.before and entry.after else []


def changes_of_agreement(entry: AuditEntry) -> list[str]:
    if not (entry.before and entry.after):
        return []
    names, both = {each.name for each in fields(Agreement)}, (entry.before, entry.after)
    old, new = (from_plain(Agreement, {n: each[n] for n in each.keys() & names}) for each in both)
    private = _of_values(*({n: each[n] for n in each if n not in names} for each in both))
    return (differences(old, new) if old != new else []) + private


def _of_values(before: dict[str, Any], after: dict[str, Any]) -> list[str]:
    old, new = ({n: _in_words(n, value) for n, value in each.items()} for each in (before, after))
    return list(changes_of_fields("", old, new))


def _in_words(name: str, value: Any) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    return percent(value) if isinstance(value, int) else in_words(name, value)
