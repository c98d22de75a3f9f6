import pytest
from django.apps import apps
from django_scopes import ScopeError

from ingest.replies.models import Reply
from ingest.uploads.models import Finding, Submission, TransactionResult
from tests.builders import a_work
from tests.world import OTHER_SOCIETY, Role
from works.registry.models import Claim, ClaimEvent, Party

# Tenants and users are what a scope is chosen from. A part is reached only through its version.
# Letters and verifications are the installation's own.
UNSCOPED = """
    Letter Verification User Tenant Society Publisher AgreementTerritory AgreementParty
    VersionTitle VersionPublisher VersionWriter VersionTerritory VersionLink VersionRecording
""".split()
SCOPED = [
    model
    for app in ("works", "ingest")
    for model in apps.get_app_config(app).get_models()
    if model.__name__ not in UNSCOPED
]
SHARED = (Submission, TransactionResult, Finding, Reply, Claim, ClaimEvent, Party)


def seen_by(world, role):
    with world.acting_as(role):
        return {model for model in SHARED if model.objects.exists()}


@pytest.mark.parametrize("model", SCOPED, ids=lambda model: model.__name__)
def test_reading_with_no_tenant_is_an_error(db, model):
    with pytest.raises(ScopeError):
        list(model._default_manager.all())


def test_a_file_is_seen_by_its_sender_and_its_society_alone(world):
    world.send(a_work(iswc="T0000000001"))

    assert seen_by(world, Role.EDITOR) == seen_by(world, Role.REVIEWER) == set(SHARED)
    assert seen_by(world, Role.OTHER_PUBLISHER) == seen_by(world, Role.OTHER_SOCIETY) == set()


def test_a_society_sees_neither_a_check_nor_dealings_with_another(world):
    world.send(a_work(iswc="T0000000001"), check_only=True)
    world.send(a_work(iswc="T0000000001"), to=OTHER_SOCIETY)

    assert seen_by(world, Role.SOCIETY_ADMIN) == set()


def test_every_path_to_a_tenant_can_be_followed(world):
    for role in (Role.OTHER_PUBLISHER, Role.OTHER_SOCIETY):
        with world.acting_as(role):
            assert {m.__name__ for m in SCOPED if m._default_manager.exists()} >= {"Account"}
