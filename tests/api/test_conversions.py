from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from ingest.formats.json.schema import file_schema
from ingest.pipeline.inline import run_until_idle
from tests.builders import a_file, a_work, checked
from tests.world import Role


def test_a_file_is_converted_as_a_job_with_its_losses_listed(world, first):
    def start(status, **given):
        file = ContentFile(a_file(a_work()), "a.V22")
        return first.post("conversions/", status, file=file, **given)

    assert list(start(400, to="4.0")["fields"]) == ["to"]
    assert list(start(400, to="3.0", recipient="NOBODY")["fields"]) == ["recipient"]
    started = start(202, to="3.0")
    assert (started["report"], first.client.get(started["file_url"]).status_code) == (None, 404)

    run_until_idle()
    done = first.get(f"conversions/{started['id']}/")

    assert (done["job"]["state"], done["report"]["written"]) == ("done", 1)
    topics = [(each["kind"], each["subject"]) for each in done["report"]["topics"]]
    assert topics == [("lost", "Ownership shares")]
    assert checked(first.client.get(done["file_url"]).getvalue()).version == "3.0"
    assert b"FENNEL: PR 50%" in first.client.get(done["notes_url"]).getvalue()
    assert [each["id"] for each in first.listed("conversions/")] == [done["id"]]
    with CaptureQueriesContext(connection) as for_one:
        first.listed("conversions/")
    few = len(for_one)
    start(202, to="json")
    with CaptureQueriesContext(connection) as for_two:
        first.listed("conversions/")
    assert len(for_two) == few
    assert world.api(Role.ANONYMOUS).get("/api/v1/works.schema.json").json() == file_schema()
