"""No page shows what only a programmer should see."""

import re

import pytest
from django.apps import apps

from tests.access.asking import ACCESS, request
from tests.world import Role
from works.tenants.models import User
from works.tenants.scoping import unscoped

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("access")]
SLIPS = {  # A code may be bare as a term that its list goes on to explain.
    "a missing value": r"[^\s>.] None\b|=\"None\"",  # The word itself only ever opens a sentence.
    "Python's notation": r"[{\[]&#x27;|&lt;\w[\w.]* object at",
    "a bare code": r"\broles? [A-Z]{1,2}\b(?! \()|[PMS]R (?:share|society)(?!<br>|</dt>)",
    "an icon's name, to a screen reader": r'"material-symbols(?![^>]*aria-hidden="true")',
}


def forget_who_did_what():
    for model in apps.get_models():
        for field in model._meta.concrete_fields:
            if field.null and field.related_model is User:
                unscoped(model).update(**{field.name: None})


def test_no_page_shows_a_slip(scene, db):
    forget_who_did_what()
    found = []
    for name, route in ACCESS.items():
        if name.startswith(("portal:", "admin:")) and route.get:
            reader = next(role for role in Role if role in route.get.admits)
            response, body = request(scene, name, "get", reader)
            if response["Content-Type"].startswith("text/html"):
                found += [
                    f"{name} shows {slip}: {seen[0]}"
                    for slip, pattern in SLIPS.items()
                    if (seen := re.search(f"(?:{pattern}).{{0,40}}", body.decode()))
                ]
    assert not found, "\n".join(found)
