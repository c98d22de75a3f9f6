import re

from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext_lazy as _

from cwrportal.staff import filters
from cwrportal.staff.filters import Rows
from works.db.planner import among, are_many, where
from works.domain.identifiers import is_iswc
from works.iswc.selectors import descriptions_matching
from works.registry.models import Claim, Work
from works.registry.search import matching
from works.registry.selectors import survivor_of


def works_matching(works: Rows, words: str) -> Rows:
    """A whole ISWC or society work number is found by its index, and means that work alone,
    with the one that it was merged into."""
    number = re.sub(r"[-. ]", "", words.upper())
    for exact in (
        Q(number=number),
        Q(iswc=number),
        *[Q(descriptions__iswc=number)] * is_iswc(number),
    ):
        for named in Work.objects.filter(exact):
            return works.filter(pk__in={named.pk, survivor_of(named).pk})
    claimed, described = matching(Claim.objects.all(), words), descriptions_matching(words)
    if not described.exists():
        return among(works, claimed, "work")
    if are_many(claimed) or are_many(described):
        own = Q(work=OuterRef("pk"))
        return works.filter(Exists(claimed.filter(own)) | Exists(described.filter(own)))
    return works.filter(pk__in=claimed.values("work").union(described.values("work")))


class WorkFilters(filters.Filters):
    hint = _("Title, writer, ISWC, IPI or work number")
    publisher = filters.publisher(method="with_claim")
    status = filters.choice(_("Claim"), Claim.Status.choices, method="with_claim")
    iswc = filters.choice(
        _("ISWC"), [("yes", _("Has one")), ("no", _("Has none"))], method="with_iswc"
    )

    def search(self, rows: Rows, words: str) -> Rows:
        return works_matching(rows, words)

    def claims(self) -> Rows:
        """Those of the chosen publisher and status."""
        chosen = self.form.cleaned_data
        like = {"account": chosen.get("publisher"), "status": chosen.get("status")}
        return Claim.objects.filter(**{key: each for key, each in like.items() if each})

    def with_claim(self, rows: Rows, name: str, value: object) -> Rows:
        """The publisher and the status must be of one claim, so the first of them applies both."""
        if name == "status" and self.form.cleaned_data.get("publisher"):
            return rows
        return among(rows, self.claims(), "work")

    def with_iswc(self, rows: Rows, name: str, value: str) -> Rows:
        return where(rows, Q(iswc__isnull=value == "no"))
