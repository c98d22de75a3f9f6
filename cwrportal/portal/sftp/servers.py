from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from cwrportal.portal.access import require_sender
from cwrportal.portal.lists import ListForm, page_of
from cwrportal.portal.sftp.forms import ServerForm
from cwrportal.web.refusals import posted, problems_on
from cwrportal.web.tenancy import MemberRequest
from ingest.sending.recipients import recipient_with
from ingest.sending.selectors import exports
from ingest.sftp import servers
from ingest.sftp.models import OutsideServer
from works.tenants.errors import AlreadyDecided, Invalid


def _server(code: str) -> OutsideServer:
    return get_object_or_404(servers.servers(), recipient__code=code)


def server_page(request: MemberRequest, code: str) -> HttpResponse:
    server = _server(code)
    context = {
        "section": "send",
        "server": server,
        "waiting": servers.waiting_for(server)[:50],
        "page": page_of(request, servers.events_of(server), ListForm(request.GET).read()),
    }
    return render(request, "portal/sftp/server.html", context)


def server_settings(request: MemberRequest, code: str) -> HttpResponse:
    if not (recipient := recipient_with(code)) or recipient.account:
        raise Http404
    require_sender(request)
    server = getattr(recipient, "server", None) or OutsideServer(recipient=recipient)
    form = ServerForm(posted(request), server)
    if form.is_valid():
        with problems_on(form):
            servers.set_server(code=code, **form.given, by=request.membership, at=timezone.now())
            return redirect("portal:server", code)
    context = {"section": "send", "server": server, "form": form}
    return render(request, "portal/sftp/settings.html", context, status=422 if form.errors else 200)


def confirm(request: MemberRequest, code: str) -> HttpResponse:
    server, seen = _server(code), request.POST.get("fingerprint", "")
    try:
        servers.confirm_host_key(
            server=server, fingerprint=seen, by=request.membership, at=timezone.now()
        )
    except (AlreadyDecided, Invalid) as refusal:
        messages.error(request, str(refusal))
    return redirect("portal:server", code)


def visit(request: MemberRequest, code: str) -> HttpResponse:
    servers.visit_now(server=_server(code), by=request.membership, at=timezone.now())
    return redirect("portal:server", code)


def remove(request: MemberRequest, code: str) -> HttpResponse:
    server = _server(code)
    servers.remove_server(server=server, by=request.membership)
    messages.success(
        request,
        _("Files for %(recipient)s are now for you to deliver.") % {"recipient": server.recipient},
    )
    return redirect("portal:recipients")


def deliver(request: MemberRequest, pk: int) -> HttpResponse:
    export = get_object_or_404(exports(), pk=pk)
    servers.deliver(export=export, by=request.membership, at=timezone.now())
    return redirect("portal:server", export.recipient.code)


def cancel(request: MemberRequest, pk: int) -> HttpResponse:
    export = get_object_or_404(exports(), pk=pk)
    servers.cancel_delivery(export=export, by=request.membership, at=timezone.now())
    return redirect("portal:server", export.recipient.code)
