"""Real objects for the routes to name, so that a 404 means refusal."""

from copy import deepcopy
from enum import StrEnum, auto

from django.test import Client
from django_scopes import scopes_disabled

from tests.builders import a_work, an_agreement
from tests.review.steps import NO_COMPOSER, approve_by_hand, lyrics, set_edits
from tests.world import Role, World
from works.tenants.models import Membership, User
from works.tenants.tokens import issue_token

MARKER = "ZEBRAFINCH"  # In all that the publisher sent to the society. No outsider may see it.


class Guest(StrEnum):
    """Those who have no role of their own."""

    OPERATOR = auto()
    FORMER_MEMBER = auto()
    PUBLISHER_READER = auto()  # An admin's read-only token.
    SOCIETY_READER = auto()


class Scene:
    def __init__(self):
        self.world = world = World()
        self.submission = world.send(
            an_agreement(MARKER),
            a_work(MARKER, f"{MARKER} SONG"),
            a_work("W2", f"{MARKER} WALTZ", iswc="T1231231233"),
            name=f"{MARKER}.V22",
        )
        self.account = world.account()
        self.membership = world.member(Role.EDITOR)
        with scopes_disabled():
            self.result = self.submission.results.get(number="W2")
            self.claim = self.result.claim
            self.work = self.claim.work
            self.event = self.result.event
            self.reply = self.submission.replies.get()
        set_edits(world, **{NO_COMPOSER: "hold"})
        approve_by_hand(world)
        held = world.send(
            an_agreement(f"{MARKER}2"), lyrics("W3", f"{MARKER} POEM"), name=f"{MARKER}2.V22"
        )
        with scopes_disabled():
            self.failure = held.failures.get()
            self.agreement, self.pending_agreement = self.account.agreements.order_by("pk")
        self._api = {role: world.api(role) for role in Role}
        self._browsers = {role: world.browser(role) for role in Role}
        self._let_guests_in()
        self._cookies = {role: deepcopy(each.cookies) for role, each in self._browsers.items()}

    @scopes_disabled()
    def _let_guests_in(self):
        def holding(secret):
            return Client(headers={"Authorization": f"Bearer {secret}"})

        admins = [self.world.member(role) for role in (Role.PUBLISHER_ADMIN, Role.SOCIETY_ADMIN)]
        for guest, admin in zip(
            (Guest.PUBLISHER_READER, Guest.SOCIETY_READER), admins, strict=True
        ):
            self._api[guest] = holding(issue_token(membership=admin, is_read_only=True))
        operator = User.objects.create(email="operator@example.com", is_operator=True)
        former = User.objects.create(email="former@example.com")
        for admin in admins:
            member = Membership.objects.create(user=former, tenant=admin.tenant, role=admin.role)
            self._api[Guest.FORMER_MEMBER] = holding(issue_token(membership=member))
        for guest, user in ((Guest.OPERATOR, operator), (Guest.FORMER_MEMBER, former)):
            self._browsers[guest] = Client()
            self._browsers[guest].force_login(user)
        self._api[Guest.OPERATOR] = self._browsers[Guest.OPERATOR]
        Membership.objects.filter(user=former).delete()

    def client(self, role, *, for_api):
        """Signed in once, since that costs more than most requests."""
        if for_api:
            return self._api[role]
        self._browsers[role].cookies = deepcopy(self._cookies[role])
        return self._browsers[role]
