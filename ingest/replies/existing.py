"""The EXC that follows a CO: the earliest rival's statement, without what is private to it."""

from collections.abc import Mapping
from dataclasses import replace

from ingest.convert.fitting import fit
from ingest.edits.findings import TR
from ingest.edits.inspection import Inspection
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.from_domain import work_records
from ingest.formats.cwr.layout import LAYOUTS, Record
from ingest.formats.cwr.records import v30, write_record
from ingest.formats.cwr.versions import V30
from ingest.formats.cwr.writer import TransmissionWriter
from works.conflicts.stakes import statements_of
from works.domain.names import in_ascii
from works.domain.privacy import as_shown_to_a_rival
from works.domain.work import Instrumentation, Work
from works.registry.models import ClaimEvent
from works.tenants.scoping import unscoped

_NON_ROMAN = frozenset({"NPN", "NWN", "NAT"})


def existing_works(
    numbers: Mapping[int | None, str], writer: TransmissionWriter
) -> dict[int | None, list[Record]]:
    """By event, for those that left their claim in conflict. `numbers` are the submitter's."""
    events = unscoped(ClaimEvent).filter(pk__in=list(numbers), rival_version__isnull=False)
    rows = list(events.values_list("pk", "rival_version", "work_number"))
    works = statements_of(version for _, version, _ in rows)
    existing: dict[int | None, list[Record]] = {}
    for pk, version, number in rows:
        shown = as_shown_to_a_rival(works[version], number)
        if writer.version is V30:
            shown = _for_cwr_3(shown, works[version], numbers[pk])
        if writer.version is V30 or not shown.states_ownership:
            shown = fit(shown, writer.version, "EXC").work
        records = work_records(shown, writer.version, "EXC")
        written = [each for record in records if (each := _writable(record, writer))]
        if writer.version is not V30 or _passes_its_edits(written, numbers[pk]):
            existing[pk] = written
    return existing


def _for_cwr_3(shown: Work, rival: Work, number: str) -> Work:
    """There an EXC meets edits, which ask for the answered work's number and a serious work's score."""
    shown.submitter_work_number = number
    shown.component_count *= bool(shown.composite_type)  # A wrong type may have been dropped.
    if shown.distribution_category == "SER":
        stated = [
            each
            for each in rival.instrumentations
            if each.instruments or each.standard_instrumentation or each.description
        ]
        shown.duration = rival.duration
        shown.instrumentations = stated or [Instrumentation(description="NOT STATED")]
    return shown


def _passes_its_edits(records: list[Record], number: str) -> bool:
    """A registered work may not, having lost a field or met milder edits in 2.x.

    Its EXC is then left out, or the submitter's software would refuse the whole answer.
    """
    ack = v30.Acknowledgement(submitter_creation_number=number)
    lines = [write_record(each, V30) for each in (ack, *records)]
    findings = Inspection(RawTransaction(0, lines, V30)).run_file_edits().findings
    return not any(finding.line and finding.severity is TR for finding in findings)


def _writable(record: Record, writer: TransmissionWriter) -> Record | None:
    """The rival's file may have had a character set that this one does not."""
    plain = {}
    for name, field in LAYOUTS[writer.version][record.record_type].fields.items():
        if isinstance(value := getattr(record, name), str):
            try:
                value.encode(writer.encoding)
            except UnicodeEncodeError:
                plain[name] = in_ascii(value).upper()[: field.size]
    if plain and record.record_type in _NON_ROMAN:
        return None
    return replace(record, **plain)  # type: ignore[arg-type]
