"""The edits, run on a work as a person typed it. Each fault is given its place in the work."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ingest.edits.findings import TR, WARNING, Finding, Severity
from ingest.edits.inspection import Inspection
from ingest.edits.policy import Policy, apply_policy, home_countries
from ingest.edits.reference import Reference
from ingest.edits.typed_places import path_of, paths_of
from ingest.edits.typed_wording import TOTALS, reworded
from ingest.formats.cwr.fields import field_label
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.from_domain import work_records
from ingest.formats.cwr.layout import LAYOUTS, DoesNotFit, Record
from ingest.formats.cwr.records import write_record
from ingest.formats.cwr.versions import V22, Version
from works.domain.contributions import is_unclaimed
from works.domain.shares import WHOLE, as_percent, nearly
from works.domain.spelling import spelt_for_cwr
from works.domain.work import Work

_KEYS = ("submitter_work_number", "party_number", "submitter_recording_id")


class Problem(NamedTuple):
    path: str  # "title", "writers.1.ipi_name_number", "recordings.0", "writers"; blank: the work.
    edit: str  # Blank for a fault that no edit covers.
    severity: Severity
    message: str

    @property
    def rejects(self) -> bool:
        """Whether the work would be refused, rather than registered with something left out."""
        return self.severity is TR


@cache
def _default_policy(recipient: str) -> Policy:
    return Policy(recipient)


def problems_of(
    work: Work, recipient: str = "", version: Version = V22, *, policy: Policy | None = None
) -> list[Problem]:
    """For a completed work and CWR 2.1 or 2.2. A blank work number is one that is yet to be given.

    With a society's code its edits run too, as `policy` sets them or else by default. Edits that
    need what the society has on file are not run.
    """
    spelt = spelt_for_cwr(work)
    spelt.submitter_work_number = work.submitter_work_number or "NEW"
    records = list(work_records(spelt, version))
    lines: list[str] = []
    faults: list[tuple[int, str, str]] = []
    for n, record in enumerate(records):
        try:
            line = write_record(record, version)
        except DoesNotFit:
            line = ""
        if not line or not line.isascii():
            faults += [(n, *fault) for fault in _unwritable(record, version)]
            line = write_record(record, version)
        lines.append(line)
    inspection = Inspection(RawTransaction(1, lines, version, "utf-8"))
    inspection.run_file_edits()
    if recipient or policy:
        policy = policy or _default_policy(recipient)
        cited = {each.submitter_agreement_number for each in work.publishers}  # Sent with it.
        reference = Reference(home_countries(policy.recipient), agreements_in_file=cited)
        apply_policy(inspection, policy, reference)
    problems, findings = list(_of_contributions(work)), inspection.verdict.findings
    if any(each.rejects for each in problems):  # The totals that follow from them are no news.
        findings = [each for each in findings if not _is_about_shares(each)]
    if faults or findings:
        problems += _placed(work, paths_of(work, spelt, records, version), faults, findings)
    return list(dict.fromkeys(problems))


def _is_about_shares(finding: Finding) -> bool:
    return finding.edit in TOTALS or finding.field.endswith("_share")


def _placed(
    work: Work,
    paths: Sequence[str],
    faults: list[tuple[int, str, str]],
    findings: list[Finding],
) -> Iterator[Problem]:
    unwritten = {(n, name) for n, name, _ in faults}
    for n, name, message in faults:
        yield Problem(path_of(paths[n], "", name), "", TR, message)
    for finding in findings:
        if (finding.line - 1, finding.field) not in unwritten:
            path = path_of(paths[finding.line - 1], finding.record, finding.field)
            path, message = reworded(finding, path, work)
            yield Problem(path, finding.edit, finding.severity, message)


def _unwritable(record: Record, version: Version) -> Iterator[tuple[str, str]]:
    """Each field that a file cannot hold, with why. It is emptied, so that the edits can run."""
    for name, field in LAYOUTS[version][record.record_type].fields.items():
        value, label = getattr(record, name), field_label(name)
        if isinstance(value, int):
            if not 0 <= value < 10**field.size:
                setattr(record, name, 0)
                most = as_percent(WHOLE) if name.endswith("_share") else 10**field.size - 1
                yield name, f"{label} must be from 0 to {most}. Correct it."
        elif len(value) > field.size:
            setattr(record, name, "" if field.zero_filled else value[: field.size])
            if name.endswith("duration"):
                yield name, f"{label} must be under 100 hours. Correct it."
            else:
                size = f"{len(value)} characters; CWR holds {field.size}"
                yield name, f"{label} has {size}. Correct or shorten it."
        elif name in _KEYS and not value.isascii():
            yield name, f"{label} may hold only A to Z, digits and punctuation. Choose another."


def _of_contributions(work: Work) -> Iterator[Problem]:
    if not (work.chains_are_derived and work.writers):
        return
    total = sum(writer.contribution for writer in work.writers)
    if not nearly(total, WHOLE):
        cure = "Add the other writers, or correct" if total < WHOLE else "Correct"
        message = f"The writers' shares total {as_percent(total)}, not 100%. {cure} the shares."
        yield Problem("writers", "NWRT011", TR, message)
    elif not any(writer.controlled for writer in work.writers):
        message = (
            "You control no share, so the work claims nothing. Mark the writers who are yours."
        )
        yield Problem("writers", "", WARNING, message)
    for n, writer in enumerate(work.writers):
        if writer.contribution and is_unclaimed(writer, work):
            message = (
                f"No agreement in force gives you the share of {writer.identity}, so it is not "
                "claimed. Renew the agreement, or mark the writer as not controlled."
            )
            yield Problem(f"writers.{n}.controlled", "", WARNING, message)
