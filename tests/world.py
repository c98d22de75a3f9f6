"""A small installation: two societies, two publishers, and a user in every role."""

from contextlib import contextmanager
from enum import StrEnum
from itertools import count

from django.core.files.base import ContentFile
from django.test import Client
from django.utils import timezone
from django_scopes import scope, scopes_disabled

from ingest.pipeline.inline import run_submissions
from ingest.pipeline.receiving import receive
from tests.builders import SENDER, SENDER_IPI, a_file, ipi_of
from tests.provisioned import Provisioned
from works.db.prepared import Prepared
from works.tenants.models import Account, Membership

SOCIETY, OTHER_SOCIETY = "008", "061"  # Neither has edits of its own.
RIVAL = "NETTLE MUSIC"
PASSWORD = "only-for-these-tests"


class Role(StrEnum):
    ANONYMOUS = "anonymous"
    PUBLISHER_ADMIN = "publisher-admin"
    EDITOR = "publisher-editor"
    PUBLISHER_VIEWER = "publisher-viewer"
    SOCIETY_ADMIN = "society-admin"
    REVIEWER = "society-reviewer"
    SOCIETY_VIEWER = "society-viewer"
    OTHER_PUBLISHER = "other-publisher-admin"
    OTHER_SOCIETY = "other-society-admin"

    @property
    def email(self):
        return f"{self}@example.com"


_TENANTS = {
    "publisher": {"publisher": "BRS"},
    "society": {"society": SOCIETY},
    "other-publisher": {"publisher": "NET"},
    "other-society": {"society": OTHER_SOCIETY},
}
PLAN = {
    "societies": [{"code": SOCIETY}, {"code": OTHER_SOCIETY}],
    "publishers": [
        {"code": code, "name": name, "ipi_name_number": ipi, "societies": [SOCIETY, OTHER_SOCIETY]}
        for code, name, ipi in (("BRS", SENDER, SENDER_IPI), ("NET", RIVAL, ipi_of(RIVAL)))
    ],
    "users": [
        {"email": role.email, "password": PASSWORD, "role": role.rpartition("-")[2]}
        | _TENANTS[role.rpartition("-")[0]]
        for role in Role
        if role is not Role.ANONYMOUS
    ],
}
_PROVISIONED = Provisioned(PLAN)


@Prepared
def _members(email):
    with scopes_disabled():
        return Membership.objects.select_related("tenant", "user").filter(user__email=email)


class World:
    def __init__(self):
        self.tokens = _PROVISIONED.install()
        self._files = count(1)

    def member(self, role):
        (member,) = _members(role.email)
        return member

    def account(self, role=Role.EDITOR, society=SOCIETY):
        with scopes_disabled():
            return Account.objects.get(publisher=self.member(role).tenant_id, society__code=society)

    @contextmanager
    def acting_as(self, role):
        """Inside it, queries see what that role's tenant sees."""
        member = self.member(role)
        with scope(tenant=member.tenant):
            yield member

    def browser(self, role):
        client = Client()
        if role is not Role.ANONYMOUS:
            client.force_login(self.member(role).user)
        return client

    def api(self, role):
        if role is Role.ANONYMOUS:
            return Client()
        return Client(headers={"Authorization": f"Bearer {self.tokens[role.email]}"})

    def receive(self, *content, by=Role.EDITOR, to=SOCIETY, name="", check_only=False, **header):
        """Upload drafts, or a file's bytes, and leave the submission queued."""
        if by is Role.OTHER_PUBLISHER:
            header = {"sender_name": RIVAL, "sender_ipi": ipi_of(RIVAL)} | header
        data = content[0] if isinstance(content[0], bytes) else a_file(*content, **header)
        with self.acting_as(by) as member:
            name = name or f"CW24{next(self._files):04d}{member.tenant.code}_{to}.V22"
            file = ContentFile(data, name)
            receipts = receive(
                file=file, to=to, check_only=check_only, by=member, at=timezone.now()
            )
            return receipts[0].submission

    def send(self, *content, **options):
        """As `receive`, and then through the pipeline. Jobs that follow need `run_until_idle`."""
        submission = self.receive(*content, **options)
        run_submissions()
        with scopes_disabled():
            submission.refresh_from_db()
        return submission
