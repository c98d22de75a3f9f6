from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from cwrportal.api.inputs import Input, a_reason, an_id, any_of, narrowed
from cwrportal.api.paging import PageQuery
from cwrportal.api.works.inputs import claim_ids
from works.registry.models import Regrouping, Work
from works.tenants.scoping import unscoped


class RegroupingQuery(PageQuery):
    work = an_id("The id of its source or its target.")
    kind = any_of(Regrouping.Kind.values, "What was done.")


def regroupings() -> QuerySet[Regrouping]:
    """Given the tenant by a join, SQLite would go through all its works."""
    own = Exists(Work.objects.filter(pk=OuterRef("source")))
    return unscoped(Regrouping).filter(own).select_related("source", "target", "by")


def regroupings_like(query: dict[str, Any]) -> QuerySet[Regrouping]:
    found = narrowed(regroupings(), query, {"kind": "kind__in"})
    if "work" in query:
        return found.filter(Q(source=query["work"]) | Q(target=query["work"]))
    return found


class StaffReasonSerializer(Input):
    reason = a_reason("For the society's staff alone.", needed=False)


class MergeSerializer(StaffReasonSerializer):
    into = an_id("The id of the work that survives, and keeps its number.", needed=True)


class SplitSerializer(StaffReasonSerializer):
    claim_ids = claim_ids("Some of the work's live claims, but not all.")
