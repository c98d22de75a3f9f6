import pytest

from cwrportal.demo.loading import NotEmpty, load_demo
from ingest.iswc.models import IswcRequest
from ingest.sending.selectors import sent_exports
from ingest.uploads.models import Submission
from tests.pipeline.outcomes import ack_lines, registry_size
from works.catalogue.models import CatalogueWork
from works.tenants.models import Publisher, Society, User


def test_the_demo_goes_through_the_pipeline_and_loads_only_once(db, unscoped, settings, tmp_path):
    settings.HOME, settings.MEDIA_ROOT = tmp_path, tmp_path / "files"

    sign_ins = load_demo()

    size = registry_size()
    assert (Society.objects.count(), Publisher.objects.count()) == (2, 3)
    assert size["Claim"] >= 200
    for submission in Submission.objects.all():
        assert submission.state == "done"
        assert submission.iswc_form or ack_lines(submission, "latin-1")
    outcomes = set(IswcRequest.objects.values_list("outcome", flat=True))
    assert outcomes >= {"allocated", "verified", "held", "business"}
    assert sorted((e.is_hosted, e.counts["NWR"]) for e in sent_exports()) == [(False, 3), (True, 3)]
    assert not CatalogueWork.objects.exclude(outdated_by="").exists()
    for _, email, password in sign_ins:
        assert User.objects.get(email=email).check_password(password)
    assert load_demo() == sign_ins
    assert registry_size() == size


def test_the_demo_stays_out_of_a_real_installation(world):
    with pytest.raises(NotEmpty, match="Leave out --demo"):
        load_demo()
