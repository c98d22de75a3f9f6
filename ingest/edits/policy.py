"""Applies what a society has chosen: its own edits, those it adopted, and those it wrote."""

from collections.abc import Container, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from ingest.edits.catalogue import EDITS, EDITS_30, Edit
from ingest.edits.coverage import applies_to
from ingest.edits.custom import CustomEdit
from ingest.edits.findings import HELD, TR, WARNING, Finding
from ingest.edits.inspection import Inspection
from ingest.edits.losses import breaches_in
from ingest.edits.modes import Mode
from ingest.edits.on_file import apply_reference
from ingest.edits.reference import Reference
from ingest.edits.registry import REPORTED_AS, WORKS, Breach, Check
from ingest.edits.rulebook import load_edits
from ingest.edits.societies.common import SOCIETY_NUMBER
from ingest.edits.societies.interest import NO_INTEREST
from ingest.edits.societies.register import SOCIETY_CHECKS, SOCIETY_CHECKS_30, Context
from ingest.edits.supplied import supplied_numbers
from ingest.edits.wording import breach_finding
from ingest.formats.cwr.versions import V30
from works.domain.societies import SOCIETIES
from works.domain.statuses import Status
from works.domain.territories import Countries, country_with_letters

__all__ = [
    "NO_INTEREST",
    "NP_EDITS",
    "Failure",
    "Mode",
    "Policy",
    "apply_policy",
    "apply_reference",
    "default_mode",
    "home_countries",
    "refusal_in_cwr_3",
    "society_edits",
    "supplied_numbers",
    "would_fail",
]

# Answered NP rather than RJ.
NP_EDITS = frozenset(
    f"NWRT030 NWRT031 NWRT041 {NO_INTEREST} WRKT018 WRKT019 WRKT021 WRKT500".split()
)


def society_edits() -> list[Edit]:
    """All that a society can set: ours, then each society's in the specification's order.

    An edit of 3.0 is set with its twin of 2.x, unless it has none or several.
    """
    edits = [edit for edit in EDITS.values() if edit.society and edit.id not in REPORTED_AS]
    edits += [edit for edit in EDITS_30.values() if edit.society and not edit.follows]
    return sorted(edits, key=lambda edit: (edit.id != NO_INTEREST, edit.society))


def default_mode(edit: Edit, recipient: str) -> Mode:
    return Mode.REJECT if applies_to(edit, recipient) else Mode.OFF


def home_countries(society_code: str) -> Countries:
    society = SOCIETIES.get(society_code)
    return country_with_letters(society.country) if society else 0


@dataclass(frozen=True)
class Policy:
    recipient: str
    modes: Mapping[str, Mode] = field(default_factory=dict)  # Only what differs from the default.
    custom: Sequence[CustomEdit] = ()

    @cached_property
    def in_force(self) -> dict[str, Mode]:
        modes = {edit.id: default_mode(edit, self.recipient) for edit in society_edits()}
        modes |= {edit.id: Mode.REJECT for edit in self.custom}
        chosen = {REPORTED_AS.get(id_, id_): mode for id_, mode in self.modes.items()}
        modes = {id_: Mode(chosen.get(id_, default)) for id_, default in modes.items()}
        return {id_: mode for id_, mode in modes.items() if mode is not Mode.OFF}

    @cached_property
    def needs(self) -> set[str]:
        return {edit.needs for edit in society_edits() if edit.id in self.in_force} | (
            {"file"} if self.in_force else set()
        )

    @cached_property
    def checks(self) -> dict[str, list[Check]]:
        """By the header's record type. Milder edits come first, so harsher ones see what is left."""
        own = [check for id_ in self.in_force for check in SOCIETY_CHECKS.get(id_, ())]
        own.sort(key=lambda check: check.edit.severity is TR)
        custom = [edit.check() for edit in self.custom if edit.id in self.in_force]
        return dict.fromkeys(WORKS.split(), own + custom) | {"AGR": custom}

    @cached_property
    def checks_30(self) -> dict[str, list[Check]]:
        load_edits(V30)
        own = [check for id_ in self.in_force for check in SOCIETY_CHECKS_30.get(id_, ())]
        own.sort(key=lambda check: check.edit.severity is TR)
        custom = [edit.check_30() for edit in self.custom if edit.id in self.in_force]
        return {"WRK": own + custom}


class Failure(NamedTuple):
    """An edit that rejects or holds a transaction."""

    edit: str  # As the society sets it. The finding of a 3.0 file has that version's id.
    mode: Mode
    finding: Finding  # The first, if there are several.
    agreement_id: int = 0  # The stored agreement that it was compared with, if any.


def refusal_in_cwr_3(failure: Failure) -> Status:
    """3.0 has statuses of its own for an agreement number that is missing, and one that is wrong."""
    if failure.finding.field != SOCIETY_NUMBER:
        return Status.REJECTED
    is_missing = not failure.finding.value or failure.finding.edit == "PWRF009"  # Or another's.
    return Status.NO_AGREEMENT_NUMBER if is_missing else Status.WRONG_AGREEMENT_NUMBER


def apply_policy(
    inspection: Inspection, policy: Policy, reference: Reference, waived: Container[str] = ()
) -> list[Failure]:
    """Call it after the file and registry edits, and before `apply_reference`."""
    if not policy.in_force:
        return []
    failures: dict[str, Failure] = {}
    for check, breach in _breaches(inspection, policy, reference):
        edit, mode = check.edit.setting, policy.in_force[check.edit.setting]
        finding = _softened(breach_finding(breach, check), mode, is_waived=edit in waived)
        if finding.severity in (HELD, WARNING):
            inspection.verdict.add(finding, inspection.limits.transaction_findings)
        else:
            inspection.enforce(check.edit, finding, breach)
        if finding.severity in (TR, HELD):
            compared = breach.values.get("agreement_id")
            agreement_id = compared if isinstance(compared, int) else 0
            failures.setdefault(edit, Failure(edit, mode, finding, agreement_id))
    return list(failures.values())


def would_fail(inspection: Inspection, policy: Policy, reference: Reference) -> set[str]:
    """The edits in force that the transaction breaks, whatever their mode. Nothing is changed."""
    broken = {check.edit for check, _ in _breaches(inspection, policy, reference)}
    if all(edit.severity is TR for edit in broken):
        return {edit.setting for edit in broken}
    # What a milder edit drops, the harsher ones must not see.
    trial = Inspection(inspection.raw, inspection.limits, deepcopy(inspection.verdict))
    found = set()
    for check, breach in _breaches(trial, policy, reference):
        found.add(check.edit.setting)
        if policy.in_force[check.edit.setting] is Mode.REJECT:
            trial.enforce(check.edit, breach_finding(breach, check), breach)
    return found


def _breaches(
    inspection: Inspection, policy: Policy, reference: Reference
) -> Iterator[tuple[Check, Breach]]:
    context, raw = Context(policy.recipient, reference, policy.in_force), inspection.raw
    checks = policy.checks_30 if raw.version is V30 else policy.checks
    for check in checks.get(raw.record_type, ()):
        if raw.version in check.edit.versions and context.has(check.edit.needs):
            for breach in breaches_in(inspection, check.edit, check.run, context):
                yield check, breach


def _softened(finding: Finding, mode: Mode, *, is_waived: bool) -> Finding:
    if is_waived:
        problem = f"{finding.problem} The society has waived this edit."
        return replace(finding, severity=WARNING, problem=problem, fix="Nothing needs doing.")
    if mode is Mode.REJECT:
        return finding
    return replace(finding, severity=HELD if mode is Mode.HOLD else WARNING)
