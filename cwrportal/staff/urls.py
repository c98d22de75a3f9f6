"""Gathers the admin's screens. Each also has a line in `navigation.SIDEBAR`."""

from django.urls import include, path
from django.views.decorators.http import require_safe

from cwrportal.staff import overview, people, publishers, search, submissions, transactions
from cwrportal.staff.agreements import urls as agreements
from cwrportal.staff.audit.screen import AuditLog
from cwrportal.staff.conflicts import urls as conflicts
from cwrportal.staff.dashboard.failed_edit import failed_edit
from cwrportal.staff.duplicates import urls as duplicates
from cwrportal.staff.edits import urls as edits
from cwrportal.staff.iswc import urls as iswc
from cwrportal.staff.parties import urls as parties
from cwrportal.staff.review import urls as review
from cwrportal.staff.site import site
from cwrportal.staff.works.screen import Works
from ingest.uploads.models import Submission, TransactionResult
from works.audit.models import AuditEntry
from works.registry.models import Work
from works.tenants.models import Account

site.register(Submission, submissions.Submissions)
site.register(TransactionResult, transactions.Transactions)
site.register(Work, Works)
site.register(Account, publishers.Publishers)
site.register(AuditEntry, AuditLog)

_routes = [
    path("", site.admin_view(require_safe(overview.overview)), name="index"),
    path("failed-edit/", site.admin_view(require_safe(failed_edit)), name="failed_edit"),
    path("search/", site.admin_view(require_safe(search.search)), name="search"),
    *agreements.routes,
    *conflicts.routes,
    *duplicates.routes,
    *edits.routes,
    *iswc.routes,
    *parties.routes,
    *people.routes,
    *review.routes,
    *site.get_urls(),
]
urlpatterns = [path("", include((_routes, site.name)))]
