"""Signing in and out, for publishers and society staff alike."""

from django.urls import path, re_path

from cwrportal.web import (
    account,
    joining,
    preferences,
    readdressing,
    second_step,
    single_sign_on,
    tenancy,
)
from cwrportal.web.notifications import inbox

urlpatterns = [
    path("sign-in/", account.sign_in, name="account_login"),
    path("sign-out/", account.sign_out, name="account_logout"),
    path("password/", account.change_password, name="account_change_password"),
    path("email/", readdressing.change_email, name="change_email"),
    path("email/<str:key>/", readdressing.confirm_email, name="confirm_email"),
    path("preferences/", preferences.preferences, name="preferences"),
    path("inactive/", account.inactive, name="account_inactive"),
    path("notifications/<int:pk>/", inbox.open_notification, name="open_notification"),
    path("switch/<int:pk>/", tenancy.switch, name="switch_membership"),
    path("confirm/", account.reauthenticate, name="account_reauthenticate"),
    path("reset/", account.ask_for_reset, name="account_reset_password"),
    path("reset/sent/", account.reset_is_sent, name="account_reset_password_done"),
    re_path(
        r"^reset/(?P<uidb36>[0-9a-z]{1,12})-(?P<key>[-\w]+)/$",
        account.reset_password,
        name="account_reset_password_from_key",
    ),
    path("sign-up/", joining.sign_up, name="account_signup"),
    path("sign-up/<str:key>/", joining.finish_sign_up, name="finish_signup"),
    path("new-publisher/", joining.new_publisher, name="new_publisher"),
    path("invitation/<str:key>/", joining.follow_invitation, name="invitation"),
    path("", second_step.overview, name="mfa_index"),
    path("code/", second_step.authenticate, name="mfa_authenticate"),
    path("confirm/code/", second_step.reauthenticate, name="mfa_reauthenticate"),
    path("two-step/on/", second_step.activate, name="mfa_activate_totp"),
    path("two-step/off/", second_step.deactivate, name="mfa_deactivate_totp"),
    path("recovery-codes/", second_step.recovery_codes, name="mfa_view_recovery_codes"),
    path("recovery-codes/new/", second_step.replace_codes, name="mfa_generate_recovery_codes"),
    path("oidc/<slug:provider_id>/", single_sign_on.start, name="openid_connect_login"),
    path(
        "oidc/<slug:provider_id>/callback/", single_sign_on.finish, name="openid_connect_callback"
    ),
]
