"""Signing in and out, for publishers and society staff alike."""

from django.urls import path

from cwrportal.web import account, tenancy

urlpatterns = [
    path("sign-in/", account.sign_in, name="account_login"),
    path("sign-out/", account.sign_out, name="account_logout"),
    path("password/", account.change_password, name="account_change_password"),
    path("inactive/", account.inactive, name="account_inactive"),
    path("switch/<int:pk>/", tenancy.switch, name="switch_membership"),
]
