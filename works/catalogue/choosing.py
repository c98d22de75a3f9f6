"""A choice of works, which travels as a query string or as a job's arguments."""

from dataclasses import dataclass, field

from django.db.models import Q, QuerySet, TextChoices
from django.utils.translation import gettext_lazy as _

from works.catalogue.models import CatalogueWork, Credit
from works.catalogue.models.entries import NEEDS_A_REVISION
from works.catalogue.selectors import catalogue_works, matching
from works.db.planner import among
from works.tenants.scoping import unscoped


class Show(TextChoices):
    NO_ISWC = "no_iswc", _("No ISWC")
    NO_RECORDING = "no_recording", _("No recording")
    STATED = "stated", _("Chains as stated")
    OUTDATED = "outdated", _("Needs a revision")
    REMOVED = "removed", _("Removed")


_SHOWN = {
    Show.NO_ISWC: Q(iswc=""),
    Show.NO_RECORDING: Q(has_recordings=False),
    Show.STATED: Q(chains_are_derived=False),
    Show.OUTDATED: NEEDS_A_REVISION,
    Show.REMOVED: Q(is_removed=True),
}


@dataclass(frozen=True, kw_only=True)
class Choice:
    """With nothing set, the whole catalogue."""

    work: list[int] = field(default_factory=list)
    q: str = ""
    show: str = ""
    party: int | None = None

    def works(self) -> QuerySet[CatalogueWork]:
        rows = CatalogueWork.objects.all() if self.show == Show.REMOVED else catalogue_works()
        if self.work:
            return rows.filter(pk__in=self.work)
        if self.show:
            rows = rows.filter(_SHOWN[Show(self.show)])
        if self.party:
            rows = among(rows, unscoped(Credit).filter(party=self.party), "work")
        return matching(rows, self.q)
