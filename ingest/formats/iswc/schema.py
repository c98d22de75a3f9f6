"""The JSON Schema that we publish, and a quick reading of it for one value at a time.

It holds shapes only. Codes and check digits are edits, so they reject one submission rather than
the file, and a flat file gets the same answers.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from ingest.formats.json.values import shown

ADD, FIND, ACKNOWLEDGEMENTS = LISTS = ("addSubmissions", "findSubmissions", "acknowledgements")
HEADER = "fileHeader"
LARGEST = 2**63 - 1
Plain = dict[str, Any]

_TEXT: Plain = {"type": ["string"]}
_NUMBER: Plain = {"type": ["integer"], "minimum": 0, "maximum": LARGEST}
_AGENCY = _TEXT | {"pattern": "^[0-9]{3}$", "description": "three digits"}
_MOMENT = _TEXT | {
    "pattern": "^[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}",
    "description": "a time such as 2025-01-31T09:30:00Z",
}


def _object(required: Plain, **optional: Plain) -> Plain:
    """A member that may be left out may also be null."""
    nullable = {
        name: each | {key: [*each[key], none] for key, none in _NULLS if key in each}
        for name, each in optional.items()
    }
    return {"type": ["object"], "required": list(required), "properties": required | nullable}


def _list(item: Plain) -> Plain:
    return {"type": ["array"], "items": item}


def _one_of(*values: str) -> Plain:
    return _TEXT | {"enum": list(values)}


def _list_of_codes(name: str) -> Plain:
    return _list(_object({name: _TEXT}) | {"type": ["object", "string"]})


_NULLS = (("type", "null"), ("enum", None))
_TITLES = _list(_object({"title": _TEXT, "type": _TEXT}))
_PARTIES = _list(_object({"nameNumber": _NUMBER, "role": _TEXT}, name=_TEXT, baseNumber=_TEXT))
_SUBMISSION = _object(
    {
        "submissionId": _NUMBER,
        "workcode": _TEXT,
        "originalTitle": _TEXT,
        "interestedParties": _PARTIES,
    },
    otherTitles=_TITLES,
    disambiguation={"type": ["boolean"]},
    disambiguationReason=_TEXT,
    disambiguateFrom=_list_of_codes("iswc"),
    derivedWorkType=_TEXT,
    derivedFromIswcs=_list(_object({}, iswc=_TEXT, title=_TEXT)),
    additionalIdentifiers=_object(
        {},
        isrcs=_list(_TEXT),
        agencyWorkCodes=_list(_object({"agency": _TEXT, "workCode": _TEXT})),
    ),
    bvltr=_TEXT,
    performers=_list(_object({"lastName": _TEXT}, firstName=_TEXT)),
    instrumentation=_list_of_codes("code"),
)
REQUIRED = _SUBMISSION["required"]
_ACKNOWLEDGEMENT = _object(
    {
        "submissionId": _NUMBER,
        "originalSubmissionId": _NUMBER,
        "originalFileCreationDateTime": _TEXT,
        "originalTransactionType": _one_of("AddSubmission", "FindSubmission"),
        "transactionStatus": _one_of("FullyAccepted", "PartiallyAccepted", "Rejected"),
    },
    processingDate=_TEXT,
    processingDateTime=_TEXT,
    preferredIswc=_TEXT,
    workcode=_TEXT,
    originalTitle=_TEXT,
    otherTitles=_TITLES,
    interestedParties=_PARTIES,
    workInfo=_list(_object({"agency": _TEXT, "sourcedb": _NUMBER, "workcode": _TEXT})),
    errorMessages=_list(
        _object({"errorType": _TEXT, "errorNumber": _NUMBER, "errorMessage": _TEXT})
    ),
)
_HEADER = _object(
    {
        "submittingAgency": _AGENCY,
        "submittingSourcedb": _NUMBER,
        "submittingPublisher": _object(
            {"name": _TEXT, "nameNumber": _NUMBER, "email": _TEXT}, role=_one_of("AM", "E")
        ),
        "fileCreationDateTime": _MOMENT,
        "receivingAgency": _AGENCY,
    }
)
SCHEMA: Plain = {
    "$schema": "https://json-schema.org/draft/2020-12/schema",
    "title": "ISWC allocation and resolution file",
    **_object(
        {HEADER: _HEADER},
        **{
            "$schema": _TEXT,
            ADD: _list(_SUBMISSION),
            FIND: _list(_SUBMISSION),
            ACKNOWLEDGEMENTS: _list(_ACKNOWLEDGEMENT),
        },
    ),
}

_TYPES = {dict: "object", list: "array", str: "string", int: "integer", bool: "boolean"}
_IN_WORDS = {
    "object": "an object",
    "array": "a list",
    "string": "text in quotes",
    "integer": "a whole number without quotes",
    "boolean": "true or false",
}


class Flaw(NamedTuple):
    path: str
    problem: str
    is_fault: bool = True  # A member that the schema does not name is only ignored.


def _type_of(value: Any) -> str:
    if isinstance(value, Decimal):
        return "integer" if value == value.to_integral_value() else "number"
    return _TYPES.get(type(value), "null")


def flaws_in(value: Any, schema: Plain, path: str) -> Iterator[Flaw]:
    kind = _type_of(value)
    if kind not in schema["type"]:
        yield Flaw(path, f"is {shown(value)}; it must be {_IN_WORDS[schema['type'][0]]}.")
    elif kind == "object":
        members = schema["properties"]
        for name in schema["required"]:
            if name not in value:
                yield Flaw(f"{path}.{name}", "is missing.")
        for name, held in value.items():
            if name not in members:
                yield unknown_member(path, name)
            elif members[name] is not _TEXT or type(held) is not str:
                yield from flaws_in(held, members[name], f"{path}.{name}")
    elif kind == "array":
        for place, held in enumerate(value):
            yield from flaws_in(held, schema["items"], f"{path}[{place}]")
    elif kind == "integer":
        if not schema["minimum"] <= value <= schema["maximum"]:
            yield Flaw(path, f"is {shown(value)}; it must be from 0 to {LARGEST}.")
    elif kind == "string":
        if value not in schema.get("enum", [value]):
            allowed = ", ".join(filter(None, schema["enum"]))
            yield Flaw(path, f"is {shown(value)}; it must be one of {allowed}.")
        elif "pattern" in schema and not re.match(schema["pattern"], value):
            yield Flaw(path, f"is {shown(value)}; it must be {schema['description']}.")


def unknown_member(path: str, name: str) -> Flaw:
    problem = f"has a member {shown(name)} that the schema does not name. It was ignored."
    return Flaw(path or "The file", problem, is_fault=False)
