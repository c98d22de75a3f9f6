"""Runs the offline edits on a draft, a transmission or bytes."""

import io

from ingest.edits.facts import Senders
from ingest.edits.inspection import Inspection
from ingest.edits.report import FileCheck
from ingest.edits.scan import Scan
from ingest.formats.cwr.versions import V22
from ingest.formats.limits import DEFAULT_LIMITS
from tests.builders.files import Transmission, a_file
from tests.builders.transactions import Draft


def stream_of(subject, version=V22):
    if isinstance(subject, Draft):
        subject = a_file(subject, version=version)
    return io.BytesIO(subject.as_bytes() if isinstance(subject, Transmission) else subject)


def checked(subject, version=V22, **options):
    """A finished FileCheck, with its `findings`."""
    check = FileCheck(stream_of(subject, version), **options)
    check.findings = list(check)
    return check


def findings_of(subject, version=V22, **options):
    return checked(subject, version, **options).findings


def edits_broken_by(subject, version=V22, **options):
    return sorted({finding.edit for finding in findings_of(subject, version, **options)})


def inspected(subject, version=V22, limits=DEFAULT_LIMITS):
    """The Inspection of a file's only transaction, after the edits that need no facts."""
    with Scan(stream_of(subject, version), limits=limits) as scan:
        ((raw, _),) = scan
    inspection = Inspection(raw, limits)
    inspection.run_file_edits()
    return inspection


def findings_given(facts, subject, version=V22):
    """What a society finds that holds these Senders, RegistryFacts or SentFacts."""
    senders = facts if isinstance(facts, Senders) else None
    findings = []
    with Scan(stream_of(subject, version), senders=senders) as scan:
        for raw, repeat in scan:
            inspection = Inspection(raw)
            inspection.run_file_edits()
            findings += filter(None, [repeat, *inspection.run_edits_given(facts).findings])
        return [*findings, *scan.late_findings(), *scan.faults.findings]
