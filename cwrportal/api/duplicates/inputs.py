from typing import Any

from django.db.models import Q, QuerySet
from rest_framework import serializers

from cwrportal.api.inputs import an_id, any_of, narrowed, one_of, text
from cwrportal.api.paging import PageQuery
from works.domain.matching import Likeness
from works.registry.models import Duplicate
from works.registry.selectors import duplicates


class DuplicateQuery(PageQuery):
    search = text("Part of either work's title.")
    state = one_of(Duplicate.State.values, "One at a time.", default=Duplicate.State.OPEN.value)
    likeness = any_of(Likeness, "Why they may be one.")
    work = an_id("The id of either work.")
    min_score = serializers.IntegerField(
        required=False, min_value=0, max_value=100, help_text="The lowest score to list."
    )


_LOOKUPS = {"state": "state", "likeness": "likeness__in", "min_score": "score__gte"}


def duplicates_like(query: dict[str, Any]) -> QuerySet[Duplicate]:
    found = narrowed(duplicates(), query, _LOOKUPS)
    if "work" in query:
        found = found.filter(Q(newer=query["work"]) | Q(older=query["work"]))
    if words := query.get("search"):
        found = found.filter(Q(newer__title__icontains=words) | Q(older__title__icontains=words))
    return found
