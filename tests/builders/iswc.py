"""ISWC request files, written out by hand rather than by the product's writer."""

import json

from tests.builders import SENDER, SENDER_IPI, ipi_of

CREATED = "2025-03-01T09:30:00.000Z"


def a_party(name="SORREL ADA", role="CA", **others):
    return {"name": name, "nameNumber": int(ipi_of(name.split()[0])), "role": role} | others


def a_submission(code="W1", title="PAPER LANTERNS", *parties, **others):
    parties = list(parties or [a_party()])
    return {"workcode": code, "originalTitle": title, "interestedParties": parties} | others


def a_header(agency="008", name=SENDER, number=SENDER_IPI):
    publisher = {"name": name, "nameNumber": int(number), "email": "a@example.com", "role": "E"}
    return {
        "submittingAgency": agency,
        "submittingSourcedb": int(agency),
        "submittingPublisher": publisher,
        "fileCreationDateTime": CREATED,
        "receivingAgency": "315",
    }


def _numbered(submissions, first):
    return [{"submissionId": n} | each for n, each in enumerate(submissions, first)]


def as_json(*submissions, find=False, first=1, **header):
    name = "findSubmissions" if find else "addSubmissions"
    whole = {"fileHeader": a_header(**header), name: _numbered(submissions, first)}
    return json.dumps(whole, indent=1).encode()


def as_flat(*submissions, find=False, first=1, **header):
    header, lines = a_header(**header), []
    publisher = header["submittingPublisher"]
    for each in _numbered(submissions, first):
        identifiers = each.get("additionalIdentifiers", {})
        cells = [
            "FindSubmissions" if find else "AddSubmissions",
            each["submissionId"],
            header["submittingAgency"],
            header["submittingSourcedb"],
            *(publisher[name] for name in ("name", "nameNumber", "role", "email")),
            each["workcode"],
            str(each.get("disambiguation", False)).lower(),
            each.get("disambiguationReason", ""),
            "|".join(other["iswc"] for other in each.get("disambiguateFrom", ())),
            *[""] * (0 if find else 4),
            each.get("derivedWorkType", ""),
            "|".join(other["iswc"] for other in each.get("derivedFromIswcs", ())),
            "|".join([each["originalTitle"], *(t["title"] for t in each.get("otherTitles", ()))]),
            "|".join(identifiers.get("isrcs", ())),
        ]
        if find:
            codes = identifiers.get("agencyWorkCodes", ())
            cells.append("|".join(f"({c['agency']},{c['workCode']})" for c in codes))
        for party in each["interestedParties"]:
            cells += [party["name"], party["nameNumber"], party["role"]]
        lines.append("\t".join(map(str, cells)) + "\r\n")
    return "".join(lines).encode()


def apart_from(*iswcs, reason="DIT"):
    others = [{"iswc": each} for each in iswcs]
    return {"disambiguation": True, "disambiguationReason": reason, "disambiguateFrom": others}


def derived_from(*iswcs, kind="ModifiedVersion"):
    return {"derivedWorkType": kind, "derivedFromIswcs": [{"iswc": each} for each in iswcs]}
