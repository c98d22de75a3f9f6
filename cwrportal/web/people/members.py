from typing import Any, cast

from allauth.core import ratelimit
from django import forms
from django.contrib import messages
from django.contrib.auth import logout
from django.db.models import Exists, OuterRef
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.web.looks import redirect_within
from cwrportal.web.people.forms import Form, an_address
from cwrportal.web.people.pages import page
from cwrportal.web.refusals import MAIL_WAITS, posted, problems_on
from cwrportal.web.tenancy import MemberRequest
from ingest.delivery.webhooks import webhooks_added_by
from works.people import invitations, members
from works.people.models import Invitation
from works.tenants.acting import totp_secrets
from works.tenants.models import Membership, Tenant

_MEANINGS = {
    "admin": gettext_lazy("Admin: does everything, and manages members and settings."),
    "reviewer": gettext_lazy("Reviewer: decides on accounts, failures and conflicts."),
    "editor": gettext_lazy("Editor: sends files and edits the catalogue."),
    "viewer": gettext_lazy("Viewer: only reads."),
}


class RoleForm(Form):
    role = forms.ChoiceField(label=gettext_lazy("Role"))

    def __init__(self, *args: Any, tenant: Tenant, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        roles = Membership.ROLES[Tenant.Kind(tenant.kind)]
        field = cast("forms.ChoiceField", self.fields["role"])
        field.choices, field.initial = [(each.value, each.label) for each in roles], roles[1]
        field.help_text = " ".join(str(_MEANINGS[each]) for each in roles)


class InvitationForm(RoleForm):
    email = an_address()
    field_order = ["email"]


def member_list(request: MemberRequest) -> HttpResponse:
    """An admin invites from here."""
    me = request.membership
    form = InvitationForm(posted(request), tenant=me.tenant)
    if form.is_bound:
        members.require_admin(me, "invite members")
    if form.is_valid():
        if refusal := ratelimit.consume_or_429(request, action="invite", user=me.user):
            return cast("HttpResponse", refusal)
        with problems_on(form):
            if invitations.invite(**form.cleaned_data, by=me, at=timezone.now()):
                messages.success(
                    request,
                    _("An invitation went to %(email)s.") % {"email": form.cleaned_data["email"]},
                )
            else:
                messages.warning(request, str(MAIL_WAITS))
            return redirect_within(request, "members")
    rows = Membership.objects.select_related("user").order_by("user__email")
    everyone = list(rows.annotate(has_totp=Exists(totp_secrets().filter(user=OuterRef("user")))))
    return page(
        request,
        "members",
        tab="members",
        title=_("Members"),
        form=form,
        members=everyone,
        without_totp=sum(not each.has_totp for each in everyone),
        invitations=Invitation.objects.order_by("email") if me.is_admin else (),
    )


def _member(request: MemberRequest, pk: int) -> Membership:
    member = get_object_or_404(Membership.objects.select_related("user"), pk=pk)
    if member != request.membership:
        members.require_admin(request.membership, "manage members")
    return member


def member_page(request: MemberRequest, pk: int) -> HttpResponse:
    """An admin changes its role here."""
    me, member = request.membership, _member(request, pk)
    form = RoleForm(posted(request), tenant=me.tenant, initial={"role": member.role})
    if form.is_bound:
        members.require_admin(me, "change roles")
    if form.is_valid():
        with problems_on(form):
            members.change_role(member=member, **form.cleaned_data, by=me)
            role = Membership.Role(form.cleaned_data["role"]).label.lower()
            messages.success(
                request, _("%(user)s is now %(role)s.") % {"user": member.user, "role": role}
            )
            return redirect_within(request, "members")
    context = {"member": member, "form": form, "webhooks": webhooks_added_by(member, by=me)}
    return page(request, "member", tab="members", title=str(member.user), **context)


def remove(request: MemberRequest, pk: int) -> HttpResponse:
    me, member = request.membership, _member(request, pk)
    members.remove_member(member=member, by=me)
    if member == me:
        logout(request)
        messages.success(request, _("You have left %(tenant)s.") % {"tenant": me.tenant})
        return redirect("account_login")
    messages.success(
        request,
        _("%(user)s is removed. Their sessions and tokens have ended.") % {"user": member.user},
    )
    return redirect_within(request, "members")


def withdraw_invitation(request: MemberRequest, pk: int) -> HttpResponse:
    invitation = get_object_or_404(Invitation.objects, pk=pk)
    invitations.withdraw_invitation(invitation=invitation, by=request.membership)
    messages.success(
        request, _("The invitation to %(invitation)s is withdrawn.") % {"invitation": invitation}
    )
    return redirect_within(request, "members")


def require_totp(request: MemberRequest) -> HttpResponse:
    is_required = request.POST.get("is_required") == "yes"
    members.require_totp(is_required=is_required, by=request.membership)
    if is_required:
        messages.success(request, _("Two-step sign-in is now required."))
    else:
        messages.success(request, _("Two-step sign-in is now optional."))
    return redirect_within(request, "members")
