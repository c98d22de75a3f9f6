"""Signing up, and following an invitation."""

from contextlib import nullcontext
from typing import cast

from allauth.account.utils import perform_login
from allauth.core import ratelimit
from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from cwrportal.web.account import forms_only
from cwrportal.web.people.forms import AddressForm, NewUserForm, PublisherForm
from cwrportal.web.refusals import MAIL_FAILED, View, posted, problems_on, refusing_to
from cwrportal.web.tenancy import act_as
from works.people import invitations, signing_up
from works.tenants.models import Membership, User


class SignUpForm(PublisherForm, NewUserForm):
    pass


def _page(view: View) -> View:
    return never_cache(forms_only(refusing_to("account_login", view)))


def _spent(request: HttpRequest, *, is_invitation: bool) -> HttpResponse:
    return render(request, "account/link_spent.html", {"is_invitation": is_invitation}, status=404)


def _enter(request: HttpRequest, member: Membership, page: str) -> HttpResponseBase:
    response: HttpResponseBase = redirect(page)
    if request.user != member.user:
        logout(request)
        response = perform_login(request, member.user, redirect_url=page)
    act_as(request, member)
    return response


@_page
def sign_up(request: HttpRequest) -> HttpResponseBase:
    signing_up.require_open()
    if request.user.is_authenticated:
        return redirect("new_publisher")
    form = AddressForm(posted(request))
    if form.is_valid():
        email = form.cleaned_data["email"].lower()
        if refusal := ratelimit.consume_or_429(request, action="signup", key=email):
            return cast("HttpResponse", refusal)
        with problems_on(form):
            if signing_up.ask_to_sign_up(email=email):
                return render(request, "account/mail_sent.html", {"email": email})
            form.add_error(None, str(MAIL_FAILED))
    return render(request, "account/signup.html", {"form": form})


@_page
def finish_sign_up(request: HttpRequest, key: str) -> HttpResponseBase:
    signing_up.require_open()
    if not (email := signing_up.confirmed_address(key)):
        return _spent(request, is_invitation=False)
    form = SignUpForm(posted(request))
    if form.is_valid():
        given = form.cleaned_data
        with problems_on(form):
            with transaction.atomic():
                user = signing_up.create_user(
                    email=email, name=given["name"], password=given["password"]
                )
                member = signing_up.create_publisher(
                    name=given["publisher"], ipi_name_number=given["ipi_name_number"], by=user
                )
            return _enter(request, member, reverse("portal:settings"))
    return render(request, "account/new_publisher.html", {"form": form, "email": email})


@login_required
@_page
def new_publisher(request: HttpRequest) -> HttpResponseBase:
    signing_up.require_open()
    form, user = PublisherForm(posted(request)), cast("User", request.user)
    if form.is_valid():
        if refusal := ratelimit.consume_or_429(request, action="new_publisher", user=user):
            return cast("HttpResponse", refusal)
        given = form.cleaned_data
        with problems_on(form):
            member = signing_up.create_publisher(
                name=given["publisher"], ipi_name_number=given["ipi_name_number"], by=user
            )
            return _enter(request, member, reverse("portal:settings"))
    return render(request, "account/new_publisher.html", {"form": form})


@_page
def follow_invitation(request: HttpRequest, key: str) -> HttpResponseBase:
    """The link signs in only a new user, so it is no way round a password or a second step."""
    now = timezone.now()
    if not (invitation := invitations.find_invitation(key, now)):
        return _spent(request, is_invitation=True)
    user = User.objects.filter(email=invitation.email).first()
    form = None if user else NewUserForm(posted(request))
    is_invited = user is not None and user == request.user
    if form.is_valid() if form else is_invited and request.method == "POST":
        with problems_on(form) if form else nullcontext():
            with transaction.atomic():
                given = form.cleaned_data if form else {}
                user = user or signing_up.create_user(email=invitation.email, **given)
                member = invitations.accept_invitation(invitation=invitation, user=user, at=now)
            response = _enter(request, member, "/")
            messages.success(
                request,
                _("You have joined %(tenant)s as %(role)s.")
                % {"tenant": member.tenant, "role": member.get_role_display().lower()},
            )
            return response
    context = {"invitation": invitation, "form": form, "is_invited": is_invited}
    return render(request, "account/invitation.html", context)
