"""An export in words."""

from collections.abc import Iterable
from typing import Any

from django.db.models import F
from django.utils.translation import gettext, ngettext_lazy
from django.utils.translation import gettext_lazy as _

from cwrportal.web.display.outcomes import Badge
from ingest.convert.notes import Kind
from ingest.edits.catalogue import edits_of
from ingest.edits.coverage import by_reason
from ingest.sending.models import Export, ExportItem
from works.local.writing import number

_NOUNS = {
    "NWR": ngettext_lazy("new work", "new works"),
    "REV": ngettext_lazy("revised work", "revised works"),
    "WRK": ngettext_lazy("work", "works"),
    "DRW": ngettext_lazy("withdrawal", "withdrawals"),
    "LIC": ngettext_lazy("licensed work", "licensed works"),
    "AGR": ngettext_lazy("agreement", "agreements"),
}
_REMARKS: dict[str, Badge] = {
    Kind.LOST: Badge(_("Not held"), "warn"),
    Kind.DERIVED: Badge(_("Derived"), "info"),
}
# These ask for the number that a society gave an agreement.
_NUMBER_EDITS = frozenset({"PWRF014", "SPUF041", "SPUF038", "SPUR011"})
# These ask that the publisher belong to the society.
_MEMBER_EDITS = frozenset({"NWRT030", "NWRT041"})


def noun_for(export: Export, record_type: str, count: int = 1) -> str:
    is_withdrawal = export.dispatch.retraction_reason and record_type == "REV"
    return _NOUNS["DRW" if is_withdrawal else record_type] % count


def _contents(export: Export) -> str:
    counts = [(kind, export.counts.get(kind)) for kind in _NOUNS]
    return ", ".join(f"{number(n)} {noun_for(export, kind, n)}" for kind, n in counts if n)


def _badge(export: Export) -> Badge:
    if export.is_stuck:
        return Badge(gettext("Not sent"), "bad")
    if export.state == Export.State.CHECKING:
        has_failed = export.dispatch.job and export.dispatch.job.problem
        return (
            Badge(gettext("Not checked"), "bad")
            if has_failed
            else Badge(gettext("Checking"), "busy")
        )
    if export.state == Export.State.READY:
        return (
            Badge(gettext("Not sent yet"), "warn")
            if export.counts
            else Badge(gettext("Nothing to send"), "quiet")
        )
    if export.state == Export.State.WRITING:
        return Badge(gettext("Writing the file"), "busy")
    if export.submission and export.submission.is_test:
        return Badge(gettext("Sent as a test"), "busy")
    return (
        Badge(gettext("Sent"), "good") if export.is_hosted else Badge(gettext("File made"), "good")
    )


def changed_among(items: Iterable[ExportItem]) -> set[int]:
    """The ids of those with findings whose work has been changed since."""
    noted = ExportItem.objects.filter(
        pk__in=[each.pk for each in items if each.work_id and each.findings]
    )
    return set(noted.exclude(digest=F("work__digest")).values_list("pk", flat=True))


def summary(export: Export) -> dict[str, Any]:
    return {"export": export, "badge": _badge(export), "contents": _contents(export)}


def shown(export: Export) -> dict[str, Any]:
    edits = edits_of(export.version)
    missed = [edits[each] for each in export.not_checked if each in edits]
    failed = {edits[each].setting for each in export.edit_counts if each in edits}
    return summary(export) | {
        "remarks": [
            (_REMARKS.get(r.kind, Badge(gettext("Restated"), "quiet")), r) for r in export.remarks
        ],
        "reasons": list(by_reason(missed).items()),
        "wants_numbers": not _NUMBER_EDITS.isdisjoint(failed),
        "wants_only_numbers": bool(failed) and failed <= _NUMBER_EDITS,
        "wants_a_member": not _MEMBER_EDITS.isdisjoint(failed),
    }
