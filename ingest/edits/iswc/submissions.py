"""The edits that need only the submission. `works.domain.iswc_errors` states their rules."""

from collections.abc import Iterator

from ingest.edits.findings import TR, WARNING, Finding, Severity
from ingest.formats.iswc.reading import Item, clean
from ingest.formats.iswc.requests import (
    code,
    derivation_of,
    identifier,
    listed,
    name_number,
)
from ingest.formats.iswc.schema import ACKNOWLEDGEMENTS, Plain
from ingest.formats.json.values import shown
from works.domain.codes import code_table
from works.domain.identifiers import is_ipi_base_number, is_ipi_name_number, is_isrc, is_iswc
from works.domain.iswc import CREATOR_ROLES, DERIVATIONS, LONGEST_WORK_CODE
from works.domain.iswc_errors import Error, Fault

LONGEST_TITLE = 500
MOST_PARTIES = 500
_OUR_TITLE_TYPES = frozenset({"CT", "ST", "TO", "OA"})  # Besides CWR's.


def as_finding(fault: Fault, line: int, severity: Severity = TR) -> Finding:
    edit, problem, fix = fault.error.edit, fault.problem, fault.fix
    return Finding(edit=edit, severity=severity, line=line, problem=problem, fix=fix)


def findings_of(item: Item) -> list[Finding]:
    """Of an item that follows the schema."""
    if item.problems:
        fix = "Count its columns against the layout. An empty column keeps its tab."
        return [as_finding(Fault(Error.LAYOUT, each, fix), item.line) for each in item.problems]
    if item.kind == ACKNOWLEDGEMENTS:
        return [as_finding(each, item.line) for each in _acknowledged(item.plain)]
    return [as_finding(each, item.line) for each in faults_in(item.plain)] + [
        Finding(edit="", severity=WARNING, line=item.line, problem=problem, fix=fix)
        for problem, fix in _doubts(item.plain)
    ]


def faults_in(plain: Plain) -> list[Fault]:
    return [*_work(plain), *_parties(plain), *_derivation(plain), *_disambiguation(plain)]


def _acknowledged(plain: Plain) -> Iterator[Fault]:
    if plain["transactionStatus"] != "Rejected":
        yield from _iswcs([identifier(plain.get("preferredIswc"))], "preferredIswc")


def _work(plain: Plain) -> Iterator[Fault]:
    work_code, title = clean(plain["workcode"]), clean(plain["originalTitle"])
    if not 0 < len(work_code) <= LONGEST_WORK_CODE or not plain["workcode"].isprintable():
        yield Fault(
            Error.WORK_CODE,
            f"The workcode is {shown(plain['workcode'])}; "
            f"it must have 1 to {LONGEST_WORK_CODE} printable characters.",
            "Give your own number for the work, the one that you use in CWR.",
        )
    if not title:
        yield Fault(Error.TITLE, "The originalTitle is blank.", "Give the work's title.")
    others = [each["title"] for each in listed(plain, "otherTitles")]
    if max(map(len, [title, *others])) > LONGEST_TITLE:
        problem = f"A title is longer than the limit of {LONGEST_TITLE} characters."
        yield Fault(Error.TITLE, problem, "Shorten it.")


def _parties(plain: Plain) -> Iterator[Fault]:
    roles, has_creator = code_table("iswc_role"), False
    if len(plain["interestedParties"]) > MOST_PARTIES:
        problem = f"There are more parties than the limit of {MOST_PARTIES}."
        yield Fault(Error.LAYOUT, problem, "Check that each work is a submission of its own.")
        return
    for place, party in enumerate(plain["interestedParties"], 1):
        role, number = code(party["role"]), name_number(party["nameNumber"])
        has_creator |= role in CREATOR_ROLES
        if role not in roles:
            problem = f"The role of party {place} is {shown(role)}."
            yield Fault(Error.CODE, problem, f"Use one of {', '.join(roles)}.")
        if not number:
            yield Fault(
                Error.UNIDENTIFIED,
                f"Party {place} has no IPI name number.",
                "Ask the party's society for the number. A publisher without one may be left out.",
            )
        elif not is_ipi_name_number(number):
            problem = f"The IPI name number of party {place}, {number}, fails its check digits."
            yield Fault(Error.IPI_NUMBER, problem, "Look for a mistyped digit.")
        if (base := code(party.get("baseNumber"))) and not is_ipi_base_number(base):
            problem = f"The IPI base number of party {place}, {shown(base)}, is not valid."
            yield Fault(Error.IPI_NUMBER, problem, "Write it as I-000000229-7, or leave it out.")
    if not has_creator:
        creators = ", ".join(sorted(CREATOR_ROLES))
        fix = f"Add the work's writers, each with one of the roles {creators}."
        yield Fault(Error.NO_CREATOR, "No party is a creator.", fix)


def _iswcs(iswcs: list[str], name: str) -> Iterator[Fault]:
    for iswc in iswcs:
        if not is_iswc(iswc):
            problem = f"{name} has {shown(iswc)}, which is not a valid ISWC."
            yield Fault(Error.ISWC, problem, "An ISWC is T, nine digits and their check digit.")


def _derivation(plain: Plain) -> Iterator[Fault]:
    kind, sources = derivation_of(plain), listed(plain, "derivedFromIswcs")
    types = ", ".join(DERIVATIONS)
    if kind and kind not in DERIVATIONS:
        yield Fault(Error.CODE, f"derivedWorkType is {shown(kind)}.", f"Use one of {types}.")
    elif sources and not kind:
        problem = "The work has sources, but no derivedWorkType."
        yield Fault(Error.NO_SOURCE, problem, f"Add one of {types}.")
    if kind and not any(identifier(each) or clean(each.get("title")) for each in sources):
        fix = "Give the ISWC of each work that it comes from. JSON also takes a title."
        yield Fault(Error.NO_SOURCE, "The work is derived, but names no source.", fix)
    yield from _iswcs([iswc for each in sources if (iswc := identifier(each))], "derivedFromIswcs")


def _disambiguation(plain: Plain) -> Iterator[Fault]:
    if not plain.get("disambiguation"):
        return
    reasons = code_table("iswc_disambiguation_reason")
    fix = f"Use one of {', '.join(reasons)}."
    if not (reason := code(plain.get("disambiguationReason"))):
        yield Fault(Error.DISAMBIGUATION, "Disambiguation is asked for with no reason.", fix)
    elif reason not in reasons:
        yield Fault(Error.CODE, f"disambiguationReason is {shown(reason)}.", fix)
    if not (iswcs := listed(plain, "disambiguateFrom")):
        fix = "List in disambiguateFrom the ISWCs of the works that this one is not."
        yield Fault(Error.DISAMBIGUATION, "Disambiguation is asked for with no ISWC.", fix)
    yield from _iswcs(list(map(identifier, iswcs)), "disambiguateFrom")


def _doubts(plain: Plain) -> Iterator[tuple[str, str]]:
    """Faults in what plays no part in the answer."""
    if not plain.get("disambiguation") and listed(plain, "disambiguateFrom"):
        problem = "disambiguateFrom was ignored, since disambiguation is not true."
        yield problem, "If this is a different work from those, set it to true and ask again."
    for isrc in map(identifier, listed(plain.get("additionalIdentifiers") or {}, "isrcs")):
        if not is_isrc(isrc):
            yield f"{shown(isrc)} is not an ISRC, and was ignored.", "Write it as GBXXX2500001."
    for kind in [code(each["type"]) for each in listed(plain, "otherTitles")]:
        if kind not in code_table("title_type") and kind not in _OUR_TITLE_TYPES:
            yield f"{shown(kind)} is not a title type.", "Use AT for an alternative title."
