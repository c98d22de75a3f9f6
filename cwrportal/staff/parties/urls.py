from django.urls import URLPattern

from cwrportal.staff.parties.listed import Parties
from cwrportal.staff.parties.loads import Loads
from cwrportal.staff.site import site
from works.parties.models import ListedParty, PartyList

site.register(ListedParty, Parties)
site.register(PartyList, Loads)

routes: list[URLPattern] = []  # Each screen brings its own.
