"""The publisher's own details and standard terms, from which chains of title start."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.agreements.fields import society_names
from cwrportal.portal.catalogue.forms import DetailsForm, TermsForm
from cwrportal.portal.conflicts.forms import show_refusal
from cwrportal.portal.responses import back_or
from cwrportal.web.tenancy import MemberRequest
from works.catalogue.directory import Directory
from works.catalogue.locks import catalogue_of
from works.catalogue.parties import SHARES, set_terms
from works.tenants.errors import Invalid


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def terms_page(request: MemberRequest) -> HttpResponse:
    """?next= names the page to go back to."""
    catalogue = catalogue_of(request.membership.tenant_id)
    own = Directory(catalogue).own()
    initial = {name: getattr(own, name) for name in DetailsForm.base_fields}
    form, status = TermsForm(initial=initial | {n: getattr(catalogue, n) for n in SHARES}), 200
    if request.method == "POST":
        require_sender(request)
        form, status = TermsForm(request.POST), 422
        if form.is_valid():
            details = dict(form.cleaned_data)
            pr, mr, sr = map(details.pop, SHARES)
            try:
                set_terms(details=details, shares=(pr, mr, sr), by=request.membership)
            except Invalid as error:
                show_refusal(form, error)
            else:
                messages.success(request, _("Your details and terms are saved."))
                return back_or(request, "portal:catalogue")
    context = {
        "section": "catalogue",
        "tab": "terms",
        "form": form,
        "societies": sorted(society_names().values()),
    }
    return render(request, "portal/catalogue/terms.html", context, status=status)
