"""The installation that is recorded: the demo and a little more, all by the real services."""

import hashlib

from django.core.files.base import ContentFile
from django.test import Client

from cwrportal.demo.loading import load_demo, things_to_try
from ingest.pipeline.inline import run_until_idle


def use_the_workbench(api):
    """What the demo leaves undone: three works go to an outside society, and through a sheet."""

    def post(route, body=None, **options):
        options = options or {"content_type": "application/json"}
        answer = api.post(f"/api/v1/catalogue/{route}/", body or {}, **options)
        assert answer.status_code < 300, answer.text
        run_until_idle()
        return answer.json()

    works = [each["id"] for each in api.get("/api/v1/catalogue/").json()["results"][:3]]
    post("recipients", {"code": "061"})
    post(f"dispatches/{post('dispatches', {'to': ['061'], 'works': works})['id']}/send")
    sheet = api.get(post("sheets", {"works": works, "form": "csv"})["url"]).json()
    file = ContentFile(api.get(sheet["file"]).getvalue(), "works.csv")
    post("imports", {"file": file}, follow=False)


def live_a_little():
    """Gives what one of its publishers knows: a token, its replies, and a file yet to be sent."""
    load_demo()
    sample, token = things_to_try()
    api = Client(headers={"Authorization": f"Bearer {token}", "Host": "localhost"})
    use_the_workbench(api)
    replies = {}
    for upload in api.get("/api/v1/uploads/").json()["results"]:
        for reply in api.get(upload["url"]).json()["replies"]:
            path = reply["url"].removeprefix("http://localhost")
            replies[path] = hashlib.sha256(api.get(path).getvalue()).hexdigest()
    assert replies
    return {
        "token": token,
        "replies": replies,
        "file": [sample.name, sample.read_bytes().decode("latin-1")],
    }
