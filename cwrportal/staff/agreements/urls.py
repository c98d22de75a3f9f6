from django.urls import URLPattern

from cwrportal.staff.agreements.claims import Claims
from cwrportal.staff.agreements.screen import Agreements
from cwrportal.staff.site import site
from works.agreements.models import Agreement
from works.registry.models import Claim

site.register(Agreement, Agreements)
site.register(Claim, Claims)

routes: list[URLPattern] = []  # The screens bring their own.
