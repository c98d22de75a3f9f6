"""A submission as a request about a work, and back."""

import re
from collections.abc import Iterator
from typing import Any

from ingest.formats.iswc.reading import clean
from ingest.formats.iswc.schema import REQUIRED, Plain
from works.domain import work as domain
from works.domain.codes import code_table
from works.domain.identifiers import is_isrc, is_iswc
from works.domain.iswc import CREATOR_ROLES, DERIVATIONS, Request
from works.domain.names import in_ascii

_USES = {"B": "Background", "L": "Logo", "T": "Theme", "V": "Visual", "R": "RolledUpCue"}
_PUNCTUATION = re.compile(r"[-. ]")


def listed(plain: Plain, name: str) -> list[Any]:
    return plain.get(name) or []


def code(value: Any, key: str = "") -> str:
    """In capitals, from text or from an object that holds it."""
    return clean(value.get(key) if isinstance(value, dict) else value).upper()


def identifier(value: Any, key: str = "iswc") -> str:
    """An ISWC or ISRC without the separators that people write."""
    return _PUNCTUATION.sub("", code(value, key))


def name_number(number: Any) -> str:
    return f"{int(number):011d}" if number else ""


def derivation_of(plain: Plain) -> str:
    """As the table spells it, if it has it."""
    given = clean(plain.get("derivedWorkType"))
    return given and next((each for each in DERIVATIONS if each.lower() == given.lower()), given)


def to_request(plain: Plain, *, allocates: bool) -> Request:
    """Of a submission that has passed its edits."""
    work = domain.Work(
        title=clean(plain["originalTitle"]), submitter_work_number=clean(plain["workcode"])
    )
    for party in plain["interestedParties"]:
        name, role = clean(party.get("name")), code(party["role"])
        numbers: Plain = {
            "ipi_name_number": name_number(party["nameNumber"]),
            "ipi_base_number": code(party.get("baseNumber")),
        }
        if role in CREATOR_ROLES:
            work.writers.append(domain.Writer(last_name=name, designation=role, **numbers))
        else:
            work.publishers.append(domain.Publisher(name=name, publisher_type=role, **numbers))
    work.other_titles = [
        domain.Title(title=title, title_type=code(each["type"]))
        for each in listed(plain, "otherTitles")
        if (title := clean(each["title"]))
    ]
    if derivation := derivation_of(plain):
        field, value, relation = DERIVATIONS[derivation]
        setattr(work, field, value)
        work.related_works = [
            domain.RelatedWork(
                relation=relation, title=clean(each.get("title")), iswc=identifier(each)
            )
            for each in plain["derivedFromIswcs"]
        ]
    _read_identifiers(plain.get("additionalIdentifiers") or {}, work)
    _read_uses(plain, work)
    request = Request(work=work, allocates=allocates)
    if plain.get("disambiguation"):
        request.disambiguation_reason = code(plain["disambiguationReason"])
        request.disambiguate_from = list(map(identifier, plain["disambiguateFrom"]))
    return request


def _read_identifiers(plain: Plain, work: domain.Work) -> None:
    isrcs = map(identifier, listed(plain, "isrcs"))
    work.recordings = [domain.Recording(isrc=each) for each in isrcs if is_isrc(each)]
    work.cross_references = [
        domain.CrossReference(
            organisation_code=code(each["agency"]).zfill(3),
            identifier=code(each["workCode"]),
            identifier_type="W",
            validity="Y",
        )
        for each in listed(plain, "agencyWorkCodes")
    ]


def _read_uses(plain: Plain, work: domain.Work) -> None:
    work.performers = [
        domain.Performer(last_name=clean(each["lastName"]), first_name=clean(each.get("firstName")))
        for each in listed(plain, "performers")
    ]
    if (use := code(plain.get("bvltr"))[:1]) in _USES:
        work.origins = [domain.Origin(intended_purpose="", bltvr=use)]
    if codes := [code(each, "code") for each in listed(plain, "instrumentation")]:
        instruments = [domain.Instrument(instrument_code=each) for each in codes]
        work.instrumentations = [domain.Instrumentation(instruments=instruments)]


def _parties(work: domain.Work) -> Iterator[Plain]:
    """Each once in each role. A publisher that has no IPI name number is left out."""
    roles = code_table("iswc_role")
    named = [
        (f"{each.last_name} {each.first_name}".strip(), each.ipi_name_number, each.designation)
        for each in work.writers
    ]
    named = [
        (name, number, role if role in CREATOR_ROLES else "CA") for name, number, role in named
    ]
    named += [
        (each.name, each.ipi_name_number, each.publisher_type)
        for each in work.publishers
        if each.ipi_name_number and each.publisher_type in roles
    ]
    for name, number, role in dict.fromkeys(named):
        yield {"name": name, "nameNumber": int(number or 0), "role": role}


def _derivation(work: domain.Work) -> Plain:
    """The files hold one type, so a work that is derived in several ways gives its first."""
    for name, (field, _, relation) in DERIVATIONS.items():
        if getattr(work, field) not in ("", "ORI"):
            sources = [
                {"iswc": each.iswc} if is_iswc(each.iswc) else {"title": each.title}
                for each in work.related_works
                if each.relation == relation
            ]
            return {"derivedWorkType": name, "derivedFromIswcs": sources}
    return {}


def to_submission(request: Request, submission_id: int) -> Plain:
    work = request.work
    spelt = str if request.allocates else in_ascii
    identifiers: Plain = {"isrcs": list(dict.fromkeys(e.isrc for e in work.recordings if e.isrc))}
    plain = {
        "submissionId": submission_id,
        "workcode": work.submitter_work_number,
        "originalTitle": spelt(work.title),
        "otherTitles": [
            {"title": spelt(each.title), "type": each.title_type} for each in work.other_titles
        ],
        "interestedParties": list(_parties(work)),
        "disambiguation": bool(request.disambiguate_from),
        "disambiguationReason": request.disambiguation_reason,
        "disambiguateFrom": [{"iswc": each} for each in request.disambiguate_from],
        **_derivation(work),
    }
    if request.allocates:
        plain |= _uses(work)
    else:
        identifiers["agencyWorkCodes"] = [
            {"agency": each.organisation_code, "workCode": each.identifier}
            for each in work.cross_references
            if (each.identifier_type, each.validity) == ("W", "Y")
            and each.organisation_code.isdecimal()
        ]
    plain["additionalIdentifiers"] = {name: held for name, held in identifiers.items() if held}
    return {name: held for name, held in plain.items() if held or name in REQUIRED}


def _uses(work: domain.Work) -> Plain:
    instruments = [each for scoring in work.instrumentations for each in scoring.instruments]
    return {
        "bvltr": next((_USES[each.bltvr] for each in work.origins if each.bltvr in _USES), ""),
        "performers": [
            {"firstName": each.first_name, "lastName": each.last_name} for each in work.performers
        ],
        "instrumentation": [{"code": each.instrument_code} for each in instruments],
    }
