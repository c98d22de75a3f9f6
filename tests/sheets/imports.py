"""Sheets sent through the API, as a publisher's script would."""

import csv
import io

from django.core.files.base import ContentFile

from ingest.pipeline.inline import run_until_idle
from tests.world import Role
from works.catalogue.selectors import catalogue_works, current_works

IMPORTS = "/api/v1/catalogue/imports/"


def as_csv(*rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


class Import:
    def __init__(self, world, data, name="works.csv", by=Role.EDITOR):
        self.api = world.api(by)
        data = data.encode() if isinstance(data, str) else data
        self._follow(self.api.post(IMPORTS, {"file": ContentFile(data, name)}))

    def _follow(self, response):
        assert response.status_code == 202, response.text
        run_until_idle()
        self.about = self.api.get(response.json()["url"]).json()
        self.id, self.state = self.about["id"], self.about["state"]
        self.counts = {k: count for k, count in self.about["counts"].items() if k != "noted"}
        assert self.about["job"]["state"] in ("done", "refused"), self.about
        return self

    def post(self, step, **body):
        return self.api.post(f"{IMPORTS}{self.id}/{step}/", body, content_type="application/json")

    def name_columns(self, *columns):
        return self._follow(self.post("columns", columns=columns))

    def answer(self, answers):
        return self._follow(self.post("answers", answers=answers))

    def confirm(self):
        return self._follow(self.post("confirmation"))

    def undo(self):
        return self._follow(self.post("undoing"))

    def works(self, **query):
        return self.api.get(self.about["works"], query).json()["results"]

    def faults(self, is_error=True):
        found = (fault for work in self.works() for fault in work["faults"])
        return [each for each in found if each["is_error"] == is_error]

    def marked(self):
        return self.api.get(self.about["marked"]).getvalue()


def exported(world, form="xlsx", **choice):
    api, body = world.api(Role.EDITOR), {"form": form} | choice
    asked = api.post("/api/v1/catalogue/sheets/", body, content_type="application/json").json()
    run_until_idle()
    return api.get(asked["file"]).getvalue()


def catalogue(world):
    with world.acting_as(Role.EDITOR):
        return {w.title: w for w in current_works(list(catalogue_works().order_by("pk")))}
