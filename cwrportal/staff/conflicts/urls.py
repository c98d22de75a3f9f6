from django.urls import URLPattern

from cwrportal.staff.conflicts.screen import Conflicts
from cwrportal.staff.site import site
from works.conflicts.models import Conflict

site.register(Conflict, Conflicts)

routes: list[URLPattern] = []  # The screen brings its own.
