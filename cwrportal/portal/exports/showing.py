"""An export in words."""

from typing import Any

from django.template.defaultfilters import pluralize

from cwrportal.web.display.outcomes import Badge
from ingest.convert.notes import Kind
from ingest.edits.catalogue import edits_of
from ingest.edits.coverage import by_reason
from ingest.sending.models import Export

_NOUNS = {
    "NWR": "new work",
    "REV": "revised work",
    "WRK": "work",
    "DRW": "withdrawal",
    "LIC": "licensed work",
    "AGR": "agreement",
}
_REMARKS: dict[str, Badge] = {
    Kind.LOST: Badge("Not held", "warn"),
    Kind.DERIVED: Badge("Derived", "info"),
}
# These ask for the number that a society gave an agreement.
_NUMBER_EDITS = frozenset({"PWRF014", "SPUF041", "SPUF038", "SPUR011"})


def noun_for(export: Export, record_type: str) -> str:
    is_withdrawal = export.dispatch.retraction_reason and record_type == "REV"
    return _NOUNS["DRW" if is_withdrawal else record_type]


def _contents(export: Export) -> str:
    counts = [(noun_for(export, kind), export.counts.get(kind)) for kind in _NOUNS]
    return ", ".join(f"{count:,} {noun}{pluralize(count)}" for noun, count in counts if count)


def _badge(export: Export) -> Badge:
    if export.is_stuck:
        return Badge("Not sent", "bad")
    if export.state == Export.State.CHECKING:
        has_failed = export.dispatch.job and export.dispatch.job.problem
        return Badge("Not checked", "bad") if has_failed else Badge("Checking", "busy")
    if export.state == Export.State.READY:
        return Badge("Not sent yet", "warn") if export.counts else Badge("Nothing to send", "quiet")
    if export.state == Export.State.WRITING:
        return Badge("Writing the file", "busy")
    if export.submission and export.submission.is_test:
        return Badge("Sent as a test", "busy")
    return Badge("Sent", "good") if export.is_hosted else Badge("File made", "good")


def summary(export: Export) -> dict[str, Any]:
    return {"export": export, "badge": _badge(export), "contents": _contents(export)}


def shown(export: Export) -> dict[str, Any]:
    edits = edits_of(export.version)
    missed = [edits[each] for each in export.not_checked if each in edits]
    failed = {edits[each].setting for each in export.edit_counts if each in edits}
    return summary(export) | {
        "remarks": [(_REMARKS.get(r.kind, Badge("Restated", "quiet")), r) for r in export.remarks],
        "reasons": list(by_reason(missed).items()),
        "wants_numbers": not _NUMBER_EDITS.isdisjoint(failed),
    }
