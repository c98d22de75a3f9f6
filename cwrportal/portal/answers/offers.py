"""ISWCs that societies gave and that wait for a decision."""

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.lists import ListForm, page_of
from cwrportal.web.tenancy import MemberRequest
from works.domain.identifiers import printed_iswc
from works.standings.iswcs import decide_iswc
from works.standings.models import IswcOffer
from works.standings.selectors import open_offers
from works.tenants.errors import AlreadyDecided, Invalid


@for_publishers
@require_safe
def offer_list(request: MemberRequest) -> HttpResponse:
    page = page_of(request, open_offers(), ListForm(request.GET).read(), order="pk")
    return render(request, "portal/answers/offers.html", {"section": "board", "page": page})


@for_publishers
@require_POST
def decide(request: MemberRequest, pk: int) -> HttpResponse:
    offer = get_object_or_404(IswcOffer.objects.select_related("work"), pk=pk)
    require_sender(request)
    if (decision := request.POST.get("decision")) not in ("take", "decline"):
        raise BadRequest(_("Choose whether to take the ISWC or to decline it."))
    takes, iswc = decision == "take", printed_iswc(offer.iswc)
    try:
        decide_iswc(offer=offer, takes=takes, by=request.membership, at=timezone.now())
    except (AlreadyDecided, Invalid) as refusal:
        messages.error(request, str(refusal))
    else:
        work = offer.work
        done = (
            _("“%(work)s” now has %(iswc)s.") % {"work": work, "iswc": iswc}
            if takes
            else _("“%(work)s” will not be offered %(iswc)s again.") % {"work": work, "iswc": iswc}
        )
        messages.success(request, done)
    return redirect("portal:iswc_offers")
