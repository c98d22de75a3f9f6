"""Edits on agreements (AGR, TER, IPA, NPA)."""

from collections.abc import Iterator

from ingest.edits import rules
from ingest.edits.cwr2.parties import name_of
from ingest.edits.registry import (
    Breach,
    Place,
    field_edits,
    placement_edit,
    record_edit,
    same_fault,
    transaction_edit,
)
from ingest.edits.rules import listed, share_up_to
from ingest.edits.wording import quoted
from ingest.formats.cwr.fields import as_date, field_label
from ingest.formats.cwr.records import (
    AgreementHeader,
    AgreementParty,
    AgreementTerritory,
    NativeAgreementParty,
)
from ingest.formats.cwr.transaction import Transaction, totals
from works.domain.agreement import ACQUIRER, ASSIGNOR
from works.domain.shares import RIGHTS, SOCIETY_FIELDS, WHOLE, Right, as_percent, nearly

field_edits(
    AgreementHeader,
    ("AGRF001", "submitter_agreement_number", rules.ENTERED),  # The scan finds repeats.
    ("AGRF003", "agreement_type", listed("agreement_type", required=True)),
    ("AGRF005", "start_date", rules.ENTERED),
    ("AGRF004", "start_date", rules.DATE._replace(fix="Correct it.")),
    ("AGRF006", "end_date", rules.DATE),
    ("AGRF007", "retention_end_date", rules.DATE),
    ("AGRF008", "prior_royalty_status", listed("prior_royalty_status", required=True)),
    ("AGRF011", "prior_royalty_start_date", rules.DATE),
    ("AGRF016", "post_term_status", listed("post_term_collection_status", required=True)),
    ("AGRF013", "post_term_end_date", rules.DATE),
    ("AGRF018", "signature_date", rules.DATE),
    ("AGRF021", "number_of_works", rules.ABOVE_ZERO),
    ("AGRF019", "sales_manufacture_clause", listed("sales_manufacture_clause")),
    ("AGRF022", "shares_change", rules.YES_OR_NO),
    ("AGRF023", "advance_given", rules.YES_OR_NO),
)
field_edits(
    AgreementTerritory,
    ("TERF001", "inclusion_indicator", rules.INCLUSION),
    ("TERF002", "tis_code", rules.TERRITORY),
)
field_edits(
    AgreementParty,
    ("IPAF001", "agreement_role", listed("agreement_role", required=True)),
    ("IPAF002", "ipi_name_number", rules.IPI_NAME_NUMBER),
    ("IPAF017", "ipi_base_number", rules.IPI_BASE_NUMBER),
    ("IPAF016", "party_number", rules.ENTERED),
    ("IPAF015", "last_name", rules.ENTERED),
    ("IPAF018", "last_name", rules.NAME_CHARACTERS),
    ("IPAF019", "first_name", rules.NAME_CHARACTERS),
    ("IPAF005", "pr_society", rules.SOCIETY),
    ("IPAF006", "pr_share", share_up_to(WHOLE)),
    ("IPAF007", "mr_society", rules.SOCIETY),
    ("IPAF008", "mr_share", share_up_to(WHOLE)),
    ("IPAF009", "sr_society", rules.SOCIETY),
    ("IPAF010", "sr_share", share_up_to(WHOLE)),
)
field_edits(
    NativeAgreementParty,
    ("NPAF002", "name", rules.ENTERED),
    ("NPAF003", "language_code", rules.LANGUAGE),
)
# The grammar would allow further TER blocks after the parties; the edit prevails.
placement_edit("TERR001", "TER", after="AGR TER")
placement_edit("IPAR001", "IPA", after="TER IPA NPA")
placement_edit("NPAR001", "NPA", after="IPA")
same_fault("IPAR002", reported_as="AGRT003")


def _is_before(first: str, second: str) -> bool | None:
    """None unless both are real dates."""
    return first < second if as_date(first) and as_date(second) else None


@record_edit(
    "AGRF007",
    "AGR",
    message="Retention end date is {value}; it must not be before the end date, {end}.",
    fix="Correct one of the two.",
)
def retention_does_not_end_first(agreement: AgreementHeader, _: Place) -> Breach | None:
    if _is_before(agreement.retention_end_date, agreement.end_date):
        return Breach(agreement, "retention_end_date", end=agreement.end_date)
    return None


@record_edit(
    "AGRF009",
    "AGR",
    message="Prior royalty start date is {value}; status D needs one before {start}, the start date.",
    fix="Enter an earlier date, or change the status to N or A.",
)
def prior_royalties_start_first(agreement: AgreementHeader, _: Place) -> Breach | None:
    prior = agreement.prior_royalty_start_date
    is_wrong = not prior or _is_before(prior, agreement.start_date) is False
    if agreement.prior_royalty_status == "D" and is_wrong:
        return Breach(agreement, "prior_royalty_start_date", start=agreement.as_sent("start_date"))
    return None


@record_edit(
    "AGRF013",
    "AGR",
    message="Post term end date is {value}; it must be after {end}, when the agreement ends.",
    fix="Enter a later date, or change the post-term status.",
)
def post_term_collection_ends_last(agreement: AgreementHeader, _: Place) -> Breach | None:
    end = agreement.retention_end_date or agreement.end_date
    if _is_before(end, agreement.post_term_end_date) is False:
        return Breach(agreement, "post_term_end_date", end=end)
    return None


@record_edit(
    "AGRF014",
    "AGR",
    message="Post term end date is not entered; post-term status D needs one.",
    fix="Enter the date, or change the status to N or O.",
)
def dated_post_term_has_its_date(agreement: AgreementHeader, _: Place) -> Breach | None:
    if agreement.post_term_status == "D" and not agreement.post_term_end_date:
        return Breach(agreement, "post_term_end_date")
    return None


def _date_goes_with_status_d(
    date: str, status: str, *, known: str, if_known: str, if_not: str
) -> None:
    """The specification has two overlapping edits for each date. They share the cases here."""
    for edit_id, applies in ((if_known, True), (if_not, False)):

        @record_edit(
            edit_id,
            "AGR",
            message=f"{{field}} is {{value}}; it goes only with {field_label(status).lower()} D.",
            fix="Enter zeros, or change the status.",
        )
        def has_no_date(
            agreement: AgreementHeader, _: Place, applies: bool = applies
        ) -> Breach | None:
            code = getattr(agreement, status)
            if getattr(agreement, date) and code != "D" and (code in set(known)) == applies:
                return Breach(agreement, date)
            return None


_date_goes_with_status_d(
    "prior_royalty_start_date",
    "prior_royalty_status",
    known="NA",
    if_known="AGRF010",
    if_not="AGRF012",
)
_date_goes_with_status_d(
    "post_term_end_date", "post_term_status", known="NO", if_known="AGRF015", if_not="AGRF017"
)


@record_edit(
    "AGRF020",
    "AGR",
    message="Sales manufacture clause is blank; an agreement of type OS or PS must have one.",
    fix="Enter S (country of sale) or M (country of manufacture).",
)
def specific_agreement_has_a_clause(agreement: AgreementHeader, _: Place) -> Breach | None:
    if agreement.agreement_type in ("OS", "PS") and not agreement.sales_manufacture_clause:
        return Breach(agreement, "sales_manufacture_clause")
    return None


@record_edit(
    "IPAR003",
    "IPA",
    message="{name} is an acquirer with no share; it must acquire something.",
    fix="Enter its shares, or remove it.",
)
def acquirer_has_a_share(party: AgreementParty, _: Place) -> Breach | None:
    if party.agreement_role == ACQUIRER and not any(party.shares):
        return Breach(party, "pr_share", name=name_of(party))
    return None


@record_edit(
    "IPAF004",
    "IPA",
    message="First name is {value}; only the assignor in an OS or OG agreement has one.",
    fix="Put a publisher's whole name in the last name.",
)
def only_a_writer_has_a_first_name(party: AgreementParty, place: Place) -> Breach | None:
    header = place.transaction.header
    is_original = isinstance(header, AgreementHeader) and header.agreement_type in ("OS", "OG")
    if party.first_name and not (is_original and party.agreement_role == ASSIGNOR):
        return Breach(party, "first_name")
    return None


@record_edit(
    "IPAF011",
    "IPA",
    message="{name} has no PR or MR society; one of them must be entered.",
    fix="Enter its society; 099 means none.",
)
def party_has_a_society(party: AgreementParty, _: Place) -> Breach | None:
    if party.pr_society or party.mr_society:
        return None
    return Breach(party, "pr_society", name=name_of(party))


def _share_comes_with_a_society(edit_id: str, right: Right) -> None:
    @record_edit(
        edit_id,
        "IPA",
        message=f"{{field}} is blank; a party with {{share}} of the {right.label} right must have one.",
        fix="Enter its society; 099 means none.",
    )
    def has_a_society(party: AgreementParty, _: Place) -> Breach | None:
        share = party.shares[right]
        if share > 0 and not getattr(party, SOCIETY_FIELDS[right]):
            return Breach(party, SOCIETY_FIELDS[right], share=as_percent(share))
        return None


_share_comes_with_a_society("IPAF012", Right.PR)
_share_comes_with_a_society("IPAF013", Right.MR)
_share_comes_with_a_society("IPAF014", Right.SR)


@record_edit(
    "NPAF001",
    "NPA",
    message="Party number is {value}; it must be entered, and that of the IPA above is {wanted}.",
    fix="Use that number.",
)
def native_name_is_about_its_party(record: NativeAgreementParty, place: Place) -> Breach | None:
    party = place.owner
    if isinstance(party, AgreementParty) and not party.party_number == record.party_number != "":
        return Breach(record, "party_number", wanted=quoted(party.party_number))
    return None


@transaction_edit(
    "AGRT002",
    "AGR",
    message="The agreement has no territory; it must have at least one.",
    fix="Add a TER record after the AGR.",
)
def agreement_has_a_territory(agreement: Transaction) -> Iterator[Breach]:
    if not agreement.all(AgreementTerritory):
        yield Breach(agreement.header)


@transaction_edit(
    "AGRT003",
    "AGR",
    message="The agreement has no {role}; it must have an assignor and an acquirer.",
    fix="Add an IPA record with role {code}.",
)
def agreement_has_both_sides(agreement: Transaction) -> Iterator[Breach]:
    roles = {party.agreement_role for party in agreement.all(AgreementParty)}
    for code, role in ((ASSIGNOR, "assignor"), (ACQUIRER, "acquirer")):
        if code not in roles:
            yield Breach(agreement.header, role=role, code=code)


@transaction_edit(
    "AGRT005",
    "AGR",
    message="The parties' {right.label} shares total {total}; they must total 100% or nothing.",
    fix="Correct the shares on the IPA records.",
)
def agreement_shares_total_the_whole(agreement: Transaction) -> Iterator[Breach]:
    shares = totals([party.shares for party in agreement.all(AgreementParty)])
    for right, total in zip(RIGHTS, shares, strict=True):
        if total and not nearly(total, WHOLE):
            yield Breach(agreement.header, right=right, total=as_percent(total))
