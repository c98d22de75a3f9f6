"""Autocomplete: the publisher's own writers, publishers and agreements for listed works."""

from typing import Any

from django import forms
from django.http import JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cwrportal.portal.access import for_publishers
from cwrportal.portal.agreements.fields import society_names
from cwrportal.portal.editor.parts import OTHER_PUBLISHERS
from cwrportal.portal.lists import ListForm
from cwrportal.web.display.facts import affiliation
from cwrportal.web.tenancy import MemberRequest
from works.catalogue.models import CatalogueAgreement, CatalogueParty
from works.catalogue.selectors import catalogue_parties, matching
from works.domain.agreement import SPECIFIC_TYPES

MOST = 8
Kind = CatalogueParty.Kind


class Wanted(ListForm):
    kind = forms.ChoiceField(
        choices=[(k, k) for k in ("writers", "publishers", "names", "agreements")]
    )
    typed = forms.CharField(required=False, max_length=400)


@for_publishers
@require_safe
def suggestions(request: MemberRequest) -> JsonResponse:
    """Each has the `values` that choosing it puts into the inputs of its row."""
    wanted = Wanted(request.GET).read()
    kind, typed = wanted["kind"], wanted["typed"]
    if kind == "agreements":
        specific = CatalogueAgreement.objects.filter(agreement_type__in=SPECIFIC_TYPES)
        deals = matching(specific, typed, or_exactly="number").order_by("-pk")[:MOST]
        return JsonResponse({"found": [_agreement(row) for row in deals]})
    rows = catalogue_parties(Kind.WRITER if kind == "writers" else Kind.PUBLISHER)
    rows = matching(rows, typed, or_exactly="last_name").order_by("name_key", "pk")
    if kind == "names":
        others = rows.filter(controlled=False)[:MOST]
        found = [_party(row) | {"values": {OTHER_PUBLISHERS: row.last_name}} for row in others]
    else:
        found = [_party(row) for row in rows[:MOST]]
    return JsonResponse({"found": found})


def _party(row: CatalogueParty) -> dict[str, Any]:
    values = {name: getattr(row, name) for name in CatalogueParty.DESCRIPTION}
    values |= {n: society_names().get(code, code) for n, code in values.items() if "society" in n}
    values |= {"name": row.last_name, "party_number": row.number, "controlled": row.controlled}
    facts = (
        row.ipi_name_number,
        affiliation(row.pr_society),
        "" if row.controlled else _("not controlled"),
    )
    note = " · ".join(filter(None, facts)) or row.number
    return {"label": str(row), "note": note, "values": values | {"unknown_indicator": False}}


def _agreement(row: CatalogueAgreement) -> dict[str, Any]:
    note = _("%(assignor)s to %(acquirers)s") % {
        "assignor": row.assignor,
        "acquirers": row.acquirers,
    }
    return {"label": row.number, "note": note, "values": {"submitter_agreement_number": row.number}}
