"""Signing in and out, for publishers and society staff alike."""

from allauth.account import views as account
from django.urls import path

from cwrportal.web import tenancy

urlpatterns = [
    path("sign-in/", account.login, name="account_login"),
    path("sign-out/", account.logout, name="account_logout"),
    path("password/", account.password_change, name="account_change_password"),
    path("inactive/", account.account_inactive, name="account_inactive"),
    path("switch/<int:pk>/", tenancy.switch, name="switch_membership"),
]
