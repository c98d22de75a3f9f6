"""Saying what each column of a sheet holds."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.web.display.codes import glossed
from cwrportal.web.tenancy import MemberRequest
from ingest.formats.sheet.catalogue.fields import MOST_OF_A_PART, PARTS, Place, place_named
from ingest.sheets.selectors import column_letters, sheet_imports
from ingest.sheets.services import WAITING, name_columns
from works.tenants.errors import AlreadyDecided, Invalid

CHOICES = [
    (
        part.label or _("Work"),
        [(str(Place(part.name, 0, n)), glossed(part.heading(n))) for n in part.fields],
    )
    for part in PARTS.values()
]


def _column(field: str, number: str) -> str:
    part, _, name = field.rpartition(".")
    return f"{part}.{number.strip()}.{name}" if part and number.strip() else field


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def columns_page(request: MemberRequest, pk: int) -> HttpResponse:
    sheet, faults = get_object_or_404(sheet_imports(), pk=pk), list[str]()
    require_sender(request)
    columns = sheet.columns
    if request.method == "POST":
        columns = list(map(_column, request.POST.getlist("field"), request.POST.getlist("number")))
        try:
            name_columns(sheet=sheet, columns=columns, by=request.membership)
            return redirect("portal:import", pk)
        except Invalid as invalid:
            faults = invalid.problems["columns"]
        except AlreadyDecided as decided:
            messages.error(request, str(decided))
    if sheet.state not in WAITING:
        return redirect("portal:import", pk)
    places = map(place_named, columns if len(columns) == len(sheet.columns) else sheet.columns)
    rows = [
        {
            "letters": column_letters(at),
            "heading": heading,
            "examples": examples,
            "is_unknown": examples and not place and not sheet.columns_are_settled,
            "field": str(place._replace(number=0)) if place else "",
            "number": (place and place.number) or "",
        }
        for at, (heading, examples, place) in enumerate(
            zip(sheet.headings, sheet.examples, places, strict=True)
        )
    ]
    context = {"section": "catalogue", "sheet": sheet, "rows": rows, "faults": faults}
    context |= {"choices": CHOICES, "most": MOST_OF_A_PART}
    return render(request, "portal/sheets/columns.html", context, status=422 if faults else 200)
