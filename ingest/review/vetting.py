"""Puts an agreement that was typed in through the edits that an AGR must pass."""

from copy import deepcopy
from datetime import date

from django.utils.translation import gettext as _

from ingest.edits.facts import RegistryFacts
from ingest.edits.findings import HELD, WARNING
from ingest.edits.inspection import Inspection
from ingest.edits.policy import Mode, apply_policy, apply_reference
from ingest.edits.reference import Cited, Reference
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.from_domain import agreement_records
from ingest.formats.cwr.layout import DoesNotFit, field_of
from ingest.formats.cwr.records import write_record
from ingest.formats.cwr.versions import V22
from ingest.review.agreement_wording import in_plain_words, input_of
from ingest.review.policies import policy_of, waived_for
from ingest.review.reference import listed_facts
from works.domain import agreement as domain
from works.domain.names import in_ascii
from works.local import writing
from works.parties.selectors import list_in_use
from works.registry.selectors import known_parties
from works.tenants.errors import Invalid
from works.tenants.models import Account

_NUMBERS = (
    "submitter_agreement_number",
    "society_agreement_number",
    "international_agreement_code",
)
_PARTY_TEXTS = ("party_number", "last_name", "first_name")


def vet_agreement(terms: domain.Agreement, account: Account | None, on: date) -> list[str]:
    """Returns the society's edits that hold it for staff. With no account, only CWR's own apply.

    Anything that an AGR would lose is `Invalid` here, where its author can still mend it.
    """
    plain = deepcopy(terms)
    for party in plain.parties:  # Names are kept as typed; only CWR needs them in capitals.
        party.last_name = in_ascii(party.last_name).upper()
        party.first_name = in_ascii(party.first_name).upper()
        party.native_name = None
    places = ["", *(f"territories.{n}" for n in range(len(terms.territories)))]
    places += [f"parties.{n}" for n in range(len(terms.parties))]
    if problems := _unwritable(plain):
        raise Invalid(**problems)
    lines = []
    for place, record in zip(places, agreement_records(plain), strict=True):
        try:
            lines.append(write_record(record))
        except DoesNotFit as error:
            problems[place] = [str(error)]
    if problems:
        raise Invalid(**problems)
    if terms.end_date and terms.end_date < terms.start_date:  # No numbered edit says so.
        problems["end_date"] = [_("It is before the start. Correct one of the two dates.")]
    if terms.territories and not terms.countries:
        problems["territories"] = [_("These leave no country. Include first, and then exclude.")]
    inspection = Inspection(RawTransaction(0, lines, V22))
    inspection.run_file_edits()
    numbers = [party.party_number for party in terms.parties]
    known = known_parties(account, numbers) if account else {}
    facts = RegistryFacts(parties={n: who for n, (controlled, who) in known.items() if controlled})
    for finding in inspection.run_edits_given(facts).findings:
        if finding.severity is not WARNING:
            name, message = in_plain_words(finding, places[finding.line])
            if message not in problems.setdefault(name, []):
                problems[name].append(message)
    if problems:
        raise Invalid(**problems)
    return _against_the_society(inspection, places, account, on) if account else []


def _against_the_society(
    inspection: Inspection, places: list[str], account: Account, on: date
) -> list[str]:
    """The edits that it added, and its list of parties."""
    reference = Reference()
    if party_list := list_in_use(account.society_id):
        reference.listed = listed_facts(party_list, Cited.by([inspection.transaction]))
    policy, waived = policy_of(account.society), waived_for(account, on)
    failures = apply_policy(inspection, policy, reference, waived)
    apply_reference(inspection, reference)
    problems: dict[str, list[str]] = {}
    for finding in inspection.verdict.findings:
        if finding.severity not in (WARNING, HELD):
            name = input_of(finding, places[finding.line])
            problems.setdefault(name, []).append(finding.message)
    if problems:
        raise Invalid(**problems)
    return [failure.edit for failure in failures if failure.mode is Mode.HOLD]


def _unwritable(plain: domain.Agreement) -> dict[str, list[str]]:
    """Text that no file could carry, so that no work could cite it."""
    texts = [("", "AGR", plain, name) for name in _NUMBERS]
    parts = [
        (f"parties.{n}.", "IPA", party, name)
        for n, party in enumerate(plain.parties)
        for name in _PARTY_TEXTS
    ]
    problems = {}
    for place, record_type, part, name in (*texts, *parts):
        text, size = getattr(part, name), field_of(record_type, name).size
        if not (text.isascii() and text.isprintable()):
            problems[place + name] = [_("Use only plain letters, digits and punctuation.")]
        elif len(text) > size:
            problems[place + name] = [
                _("In plain letters it has %(count)s characters. Shorten it to %(size)s.")
                % {"count": writing.number(len(text)), "size": size}
            ]
    return problems
