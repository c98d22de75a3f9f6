"""Creates the demo's tenants, and sends its files through the pipeline."""

import json
import secrets
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone
from django_scopes import scope, scopes_disabled

from cwrportal.demo.cases import work_the_cases
from cwrportal.demo.files import ALDER, BIRCH, CEDAR, NORTH, SOUTH, demo_files, file_to_try
from cwrportal.demo.iswc import act_as_an_agency
from cwrportal.demo.parties import load_parties
from cwrportal.demo.review import set_up_edits, work_the_queue
from cwrportal.demo.royalties import load_statements
from cwrportal.demo.workbench import use_the_workbench
from cwrportal.home import kept_secret
from ingest.pipeline.inline import run_until_idle
from ingest.pipeline.receiving import receive
from works.provisioning.plan import read_plan
from works.provisioning.services import provision
from works.tenants.models import Membership, Tenant
from works.tenants.tokens import find_token, issue_token

_SOCIETIES = {NORTH: "Example Society North", SOUTH: "Example Society South"}
_COMPANIES = {each.code: each for each in (ALDER, BIRCH, CEDAR)}
_NAMES = _SOCIETIES | {code: each.name.title() for code, each in _COMPANIES.items()}
_USERS = {
    "admin@alder.example": (ALDER.code, "admin"),
    "editor@alder.example": (ALDER.code, "editor"),
    "viewer@alder.example": (ALDER.code, "viewer"),
    "admin@birch.example": (BIRCH.code, "admin"),
    "admin@cedar.example": (CEDAR.code, "admin"),
    "admin@north.example": (NORTH, "admin"),
    "reviewer@north.example": (NORTH, "reviewer"),
    "viewer@north.example": (NORTH, "viewer"),
    "admin@south.example": (SOUTH, "admin"),
}


class NotEmpty(Exception):
    pass


def load_demo() -> list[tuple[str, str, str]]:
    """Who can sign in, with which email and password. Only an empty installation is filled."""
    is_empty = not Tenant.objects.exists()
    if not is_empty and not Tenant.objects.filter(name=_NAMES[NORTH]).exists():
        raise NotEmpty(
            "this installation has tenants of its own, so the demo was not added. "
            "Leave out --demo, or set CWRPORTAL_HOME to a new folder."
        )
    passwords = json.loads(kept_secret(settings.HOME / "demo-passwords.json", _new_passwords))
    if is_empty:
        print("Loading the demo...", flush=True)
        with transaction.atomic():  # Ctrl-C leaves no half of it.
            provision(read_plan(_plan(passwords)))
            set_up_edits(_member)
            load_parties(_member(NORTH))
            _send_files()
            work_the_queue(_member)
            work_the_cases(_member)
            run_until_idle()
            act_as_an_agency(_member)
            load_statements(_member(ALDER.code))
            use_the_workbench(_member(ALDER.code))
    return [
        (f"{_NAMES[code]}, {role}", email, passwords[email])
        for email, (code, role) in _USERS.items()
    ]


def things_to_try() -> tuple[Path, str]:
    """A file that Example Alder Music has yet to send, and its editor's API token."""
    sample, token = (
        settings.HOME / f"CW260099{ALDER.code}_{NORTH}.V22",
        settings.HOME / "demo-token",
    )
    if not sample.exists():
        sample.write_bytes(file_to_try(timezone.now()))
    if token.exists() and not find_token(token.read_text()):
        token.unlink()  # It is from a database that has since been replaced.
    return sample, kept_secret(token, lambda: issue_token(membership=_member(ALDER.code, "editor")))


def _new_passwords() -> str:
    return json.dumps({email: secrets.token_hex(7) for email in _USERS})


def _plan(passwords: dict[str, str]) -> dict[str, Any]:
    return {
        "societies": [{"code": code, "name": name} for code, name in _SOCIETIES.items()],
        "publishers": [
            {
                "code": code,
                "name": _NAMES[code],
                "ipi_name_number": company.ipi_name_number,
                "societies": list(_SOCIETIES),
            }
            for code, company in _COMPANIES.items()
        ],
        "users": [
            {
                "email": email,
                "password": passwords[email],
                "society" if code in _SOCIETIES else "publisher": code,
                "role": role,
            }
            for email, (code, role) in _USERS.items()
        ],
    }


def _member(code: str, role: str = "admin") -> Membership:
    with scopes_disabled():
        return Membership.objects.get(tenant__code=code, role=role)


def _send_files() -> None:
    for file in demo_files(timezone.now()):
        sender = _member(file.company.code)
        with scope(tenant=sender.tenant):
            receive(file=ContentFile(file.data, file.name), by=sender, at=file.sent_at)
        run_until_idle()
