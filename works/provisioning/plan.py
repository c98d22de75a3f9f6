"""What `cwrportal provision` reads, checked in full before anything is created."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from works.domain.identifiers import is_ipi_name_number
from works.domain.societies import find_real_society
from works.people.typed import LONGEST_EMAIL
from works.tenants.models import Membership, Tenant


class InvalidPlan(Exception):
    def __init__(self, problems: list[str]) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


@dataclass
class PlannedSociety:
    place: str
    code: str
    name: str
    iswc_block: tuple[int, int] | None


@dataclass
class PlannedPublisher:
    place: str
    code: str
    name: str
    ipi_name_number: str
    societies: list[str]
    senders: dict[str, str]
    iswc: bool | None


@dataclass
class PlannedUser:
    place: str
    email: str
    name: str
    password: str
    kind: Tenant.Kind
    code: str
    role: str


@dataclass
class Plan:
    societies: list[PlannedSociety] = field(default_factory=list)
    publishers: list[PlannedPublisher] = field(default_factory=list)
    users: list[PlannedUser] = field(default_factory=list)


class _Entry:
    """One JSON object, which notes each problem with its place."""

    def __init__(self, values: Any, place: str, problems: list[str], keys: str) -> None:
        self.place, self.problems = place, problems
        self.values: dict[str, Any] = values if isinstance(values, dict) else {}
        if not isinstance(values, dict):
            problems.append(f"{place or 'The file'}: must be an object with {keys}.")
            self.problems = []  # Everything else about it would only repeat that.
        for key in self.values.keys() - set(keys.split(", ")):
            self.refuse(key, f"is not known. Use {keys}")

    def _at(self, key: str) -> str:
        return f"{self.place}.{key}".lstrip(".")

    def refuse(self, key: str, why: str) -> None:
        self.problems.append(f"{self._at(key)}: {why}.")

    def text(self, key: str, *, required: bool = True) -> str:
        value = self.values.get(key, "")
        if not isinstance(value, str) or not value.isprintable():
            self.refuse(key, f"is {value!r}; it must be one line of text, in quotes")
            return ""
        if required and not value.strip():
            self.refuse(key, "is missing")
        return value

    def items(self, key: str) -> list[Any]:
        value = self.values.get(key, [])
        if not isinstance(value, list):
            self.refuse(key, "must be a list")
        return value if isinstance(value, list) else []

    def entries(self, key: str, keys: str) -> Iterator["_Entry"]:
        for index, values in enumerate(self.items(key)):
            yield _Entry(values, f"{self._at(key)}[{index}]", self.problems, keys)

    def society(self, key: str, value: Any) -> str:
        found = find_real_society(str(value)) if isinstance(value, str | int) else None
        if not found:
            self.refuse(key, f'is {value!r}; it must be a CISAC society code, such as "052"')
        return found.code if found else ""

    def ipi_name_number(self) -> str:
        number = self.text("ipi_name_number").strip()
        if number and not is_ipi_name_number(number.zfill(11)):
            self.refuse("ipi_name_number", f"{number} has wrong check digits; look it up again")
        return number.zfill(11)


def read_plan(document: Any) -> Plan:
    problems: list[str] = []
    root = _Entry(document, "", problems, "societies, publishers, users")
    publisher_keys = "code, name, ipi_name_number, societies, senders, iswc"
    plan = Plan(
        list(map(_society, root.entries("societies", "code, name, iswc_block"))),
        list(map(_publisher, root.entries("publishers", publisher_keys))),
        list(map(_user, root.entries("users", "email, name, password, publisher, society, role"))),
    )
    if problems:
        raise InvalidPlan(problems)
    return plan


def _society(entry: _Entry) -> PlannedSociety:
    block = None
    match entry.values.get("iswc_block"):
        case None:
            pass
        case [int(first), int(last)] if 0 <= first <= last < 10**9:
            block = (first, last)
        case _:
            entry.refuse("iswc_block", "must be the first and last nine-digit numbers, in order")
    code = entry.society("code", entry.values.get("code"))
    return PlannedSociety(entry.place, code, entry.text("name", required=False).strip(), block)


def _publisher(entry: _Entry) -> PlannedPublisher:
    code, name, number = (
        entry.text("code").upper(),
        entry.text("name").strip(),
        entry.ipi_name_number(),
    )
    if code and not re.fullmatch("[A-Z0-9]{2,4}", code):
        entry.refuse("code", f"is {code!r}; it must be two to four letters or digits")
    iswc = entry.values.get("iswc")
    if not isinstance(iswc, bool | None):
        entry.refuse("iswc", "must be true or false")
    others = entry.entries("senders", "ipi_name_number, name")
    senders = {number: name} | {each.ipi_name_number(): each.text("name") for each in others}
    societies = [entry.society("societies", each) for each in entry.items("societies")]
    return PlannedPublisher(entry.place, code, name, number, societies, senders, iswc)


def _user(entry: _Entry) -> PlannedUser:
    email, role = entry.text("email").strip(), entry.text("role")
    try:
        validate_email(email or "missing@example.com")
    except ValidationError:
        entry.refuse("email", f"is {email!r}, which is not an email address")
    if len(email) > LONGEST_EMAIL:
        entry.refuse("email", f"has {len(email)} characters; the most allowed is {LONGEST_EMAIL}")
    if ("society" in entry.values) == ("publisher" in entry.values):
        entry.refuse("publisher", "give either publisher or society; repeat the user to give both")
    if "society" in entry.values:
        kind, code = Tenant.Kind.SOCIETY, entry.society("society", entry.values["society"])
    else:
        kind, code = Tenant.Kind.PUBLISHER, entry.text("publisher", required=False).upper()
    if role and role not in Membership.ROLES[kind]:
        entry.refuse(
            "role", f"is {role!r}; a {kind}'s roles are {', '.join(Membership.ROLES[kind])}"
        )
    name, password = (entry.text(key, required=False) for key in ("name", "password"))
    return PlannedUser(entry.place, email, name, password, kind, code, role)
