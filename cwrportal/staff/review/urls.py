from django.urls import URLPattern

from cwrportal.staff.review.failures import Failures
from cwrportal.staff.review.waivers import Waivers
from cwrportal.staff.site import site
from ingest.review.models import EditFailure, StandingWaiver

site.register(EditFailure, Failures)
site.register(StandingWaiver, Waivers)

routes: list[URLPattern] = []
