from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cwrportal.web.looks import redirect_within
from cwrportal.web.notifications.pages import page
from cwrportal.web.paging import LARGEST_ID, ListForm, page_of
from cwrportal.web.people.forms import Form
from cwrportal.web.refusals import posted
from cwrportal.web.tenancy import MemberRequest, act_as
from ingest.delivery.inbox import choose_mail, mail_choices, mark_read, notices_of
from ingest.delivery.kinds import KINDS, Mailing
from ingest.delivery.notifying import mail_time
from works.tenants.acting import may_act


class NoticeFilters(ListForm):
    unread = forms.BooleanField(required=False)


class ReadForm(Form):
    up_to = forms.IntegerField(min_value=0, max_value=LARGEST_ID)


def notification_list(request: MemberRequest) -> HttpResponse:
    filters = NoticeFilters(request.GET).read()
    own = notices_of(request.membership)
    unread = own.filter(is_read=False)
    rows = (unread if filters["unread"] else own).select_related("notification")
    return page(
        request,
        "list",
        title=_("Notifications"),
        section="bell",
        page=page_of(request, rows, filters, order="-notification_id"),
        only_unread=filters["unread"],
        last_unread=unread.order_by("-notification_id").values_list("notification").first(),
    )


def read_all(request: MemberRequest) -> HttpResponse:
    if (form := ReadForm(request.POST)).is_valid():
        mark_read(request.membership, up_to=form.cleaned_data["up_to"])
    return redirect_within(request, "notifications")


@login_required
@require_safe
def open_notification(request: HttpRequest, pk: int) -> HttpResponse:
    """A link in a mail may be for a membership other than the one that is in use."""
    for member in getattr(request, "memberships", ()):
        found = notices_of(member).filter(notification__pk=min(pk, LARGEST_ID))
        if notice := found.select_related("notification").first():
            act_as(request, member)
            if may_act(member):
                mark_read(member, ids=[pk])
            return redirect(notice.notification.link)
    raise Http404


def mail_page(request: MemberRequest) -> HttpResponse:
    form = Form(posted(request))
    for kind, mailing in mail_choices(request.membership).items():
        form.fields[kind] = forms.ChoiceField(
            label=KINDS[kind].label,
            choices=Mailing.choices,
            initial=mailing,
            required=False,
            widget=forms.RadioSelect,
        )
    if form.is_valid():
        choices = {kind: mailing for kind, mailing in form.cleaned_data.items() if mailing}
        choose_mail(choices=choices, by=request.membership, at=timezone.now())
        messages.success(request, _("Your choices are saved."))
        return redirect_within(request, "mail_choices")
    digest_at = mail_time(Mailing.DAILY, timezone.now())
    return page(request, "mail", title=_("Mail"), tab="mail", form=form, digest_at=digest_at)
