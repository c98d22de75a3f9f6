"""What became of an imported file, and of its items."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cwrportal.web.display.outcomes import Badge
from cwrportal.web.display.standings import badge_of_code
from ingest.answers.models import TO_LOOK_AT, Fate, FileImport, ImportItem
from works.domain.codes import code_table
from works.local.writing import number
from works.standings.models import OUTCOMES

_TONES: dict[str, str] = {Fate.NEW: "good", Fate.CHANGED: "good", Fate.LEFT_OUT: "bad"}


def badge_of_fate(item: ImportItem) -> Badge:
    tone = _TONES.get(item.fate, "warn" if item.fate in TO_LOOK_AT else "quiet")
    return Badge(str(Fate(item.fate).label), tone)


def badge_of_import(imported: FileImport) -> Badge:
    job = imported.job
    if not job or not job.is_finished:
        return Badge(_("Working"), "busy")
    if job.problem:
        return Badge(_("Stopped"), "bad")
    if count := imported.to_look_at:
        return Badge(
            ngettext("%(shown)s to look at", "%(shown)s to look at", count)
            % {"shown": number(count)},
            "warn",
        )
    return Badge(_("Imported"), "good")


def counted(imported: FileImport) -> list[tuple[Badge, int]]:
    """The file's items by status, or by record type where they have none; most first."""
    types = {**code_table("transaction_type_v3"), **code_table("transaction_type")}

    def badge(code: str) -> Badge:
        if code in OUTCOMES:
            return badge_of_code(code, imported.is_v30)
        return Badge(types.get(code, _("Not known")), "quiet", code)

    return [(badge(code), n) for code, n in sorted(imported.counts.items(), key=lambda p: -p[1])]
