from typing import Any

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext_lazy as _

from cwrportal.staff import filters
from cwrportal.staff.filters import Rows
from cwrportal.staff.works.filters import works_matching
from works.domain.matching import Likeness
from works.registry.models import Claim, Duplicate, Work
from works.tenants.models import Account

STATES = dict(Duplicate.State.choices) | {
    Duplicate.State.OPEN.value: _("Undecided"),
    Duplicate.State.DIFFERENT.value: _("Different works"),
}


def _with_either(rows: Rows, others: Rows, field: str) -> Rows:
    """Asked of each pair, since there are far fewer of those than of works."""
    newer, older = (others.filter(**{field: OuterRef(side)}) for side in ("newer", "older"))
    return rows.filter(Exists(newer) | Exists(older))


class DuplicateFilters(filters.Filters):
    hint = _("Title, writer, ISWC, IPI or work number")
    likeness = filters.choice(_("Likeness"), [(each.value, each.label) for each in Likeness])
    publisher = filters.publisher(method="claimed_by")
    age = filters.Age("created_at")
    state = filters.choice(_("State"), [])

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        state = self.form.fields["state"]
        state.empty_label = STATES[Duplicate.State.OPEN]
        state.choices = [each for each in STATES.items() if each[0] != Duplicate.State.OPEN]

    def filter_queryset(self, queryset: Rows) -> Any:
        if not self.form.cleaned_data.get("state"):
            queryset = queryset.filter(state=Duplicate.State.OPEN)
        return super().filter_queryset(queryset)

    def search(self, rows: Rows, words: str) -> Rows:
        return _with_either(rows, works_matching(Work.objects.all(), words), "pk")

    def claimed_by(self, rows: Rows, name: str, account: Account) -> Rows:
        return _with_either(rows, Claim.objects.filter(account=account), "work")
