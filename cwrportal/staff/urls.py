"""Gathers the admin's screens. Each also has a line in `navigation.SIDEBAR`."""

from django.urls import include, path
from django.views.decorators.http import require_safe

from cwrportal.staff import overview, people, publishers, search, submissions, transactions
from cwrportal.staff.agreements.claims import Claims
from cwrportal.staff.agreements.screen import Agreements
from cwrportal.staff.audit.screen import AuditLog
from cwrportal.staff.conflicts.screen import Conflicts
from cwrportal.staff.dashboard.failed_edit import failed_edit
from cwrportal.staff.duplicates import urls as duplicates
from cwrportal.staff.edits import urls as edits
from cwrportal.staff.iswc import urls as iswc
from cwrportal.staff.parties.listed import Parties
from cwrportal.staff.parties.loads import Loads
from cwrportal.staff.review.failures import Failures
from cwrportal.staff.review.waivers import Waivers
from cwrportal.staff.site import site
from cwrportal.staff.works.screen import Works
from ingest.review.models import EditFailure, StandingWaiver
from ingest.uploads.models import Submission, TransactionResult
from works.agreements.models import Agreement
from works.audit.models import AuditEntry
from works.conflicts.models import Conflict
from works.parties.models import ListedParty, PartyList
from works.registry.models import Claim, Work
from works.tenants.models import Account

site.register(Submission, submissions.Submissions)
site.register(TransactionResult, transactions.Transactions)
site.register(EditFailure, Failures)
site.register(StandingWaiver, Waivers)
site.register(Conflict, Conflicts)
site.register(Agreement, Agreements)
site.register(Claim, Claims)
site.register(ListedParty, Parties)
site.register(PartyList, Loads)
site.register(Work, Works)
site.register(Account, publishers.Publishers)
site.register(AuditEntry, AuditLog)

_routes = [
    path("", site.admin_view(require_safe(overview.overview)), name="index"),
    path("failed-edit/", site.admin_view(require_safe(failed_edit)), name="failed_edit"),
    path("search/", site.admin_view(require_safe(search.search)), name="search"),
    *duplicates.routes,
    *edits.routes,
    *iswc.routes,
    *people.routes,
    *site.get_urls(),
]
urlpatterns = [path("", include((_routes, site.name)))]
