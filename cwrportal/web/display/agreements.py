"""An agreement, arranged for reading."""

from datetime import date, timedelta
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.web.display.facts import Facts, affiliation, answer, facts_of, in_words
from cwrportal.web.display.outcomes import Badge
from cwrportal.web.display.works import PartyRow
from works.agreements.models import Agreement, Approval
from works.agreements.selectors import WARNING_DAYS
from works.catalogue.models import CatalogueAgreement
from works.domain import agreement as domain
from works.domain.shares import RIGHTS
from works.domain.territories import describe, territory_name
from works.local.writing import number

APPROVALS: dict[str, Badge] = {
    Approval.PENDING: Badge(gettext_lazy("Awaiting approval"), "warn"),
    Approval.APPROVED: Badge(gettext_lazy("Approved"), "good"),
    Approval.REFUSED: Badge(gettext_lazy("Refused"), "bad"),
    Approval.REPLACED: Badge(gettext_lazy("Replaced before a decision"), "quiet"),
}
_REVISIONS: dict[str, Badge] = {
    Approval.PENDING: Badge(gettext_lazy("Revision awaiting approval"), "warn"),
    Approval.REFUSED: Badge(gettext_lazy("Revision refused"), "bad"),
}
_CLAUSES = {
    "S": gettext_lazy("Where products are sold"),
    "M": gettext_lazy("Where products are made"),
}
_IN_THE_ROW = """
    agreement_role last_name first_name pr_share mr_share sr_share pr_society mr_society sr_society
""".split()


def badges_of(agreement: Agreement, today: date) -> list[Badge]:
    """Where it stands, and then any revision that has not come into force."""
    if not agreement.in_force_id:
        return [APPROVALS[agreement.approval]]
    revision = _REVISIONS.get(agreement.approval)
    return [
        badge_of_term(agreement, today, _("Approved, not yet started")),
        *([revision] if revision else []),
    ]


def badge_of_term(agreement: Agreement | CatalogueAgreement, today: date, early: str = "") -> Badge:
    if agreement.collects_until and agreement.collects_until < today:
        return Badge(_("Ended"), "quiet")
    if agreement.ends_on and agreement.ends_on < today:
        return Badge(_("Collecting after its term"), "info")
    if agreement.ends_on and agreement.ends_on <= today + timedelta(days=WARNING_DAYS):
        return Badge(_("Ends soon"), "warn")
    if agreement.starts_on > today:
        return Badge(early or _("Not yet started"), "info")
    return Badge(_("In force"), "good")


def _day(day: date | None) -> str:
    return in_words("date", day)


def _term(terms: domain.Agreement) -> Facts:
    retention, post_term = _day(terms.retention_end_date), _day(terms.post_term_end_date)
    after = {"O": _("Open-ended"), "D": _("Until %(day)s") % {"day": post_term}}
    return [
        (_("Start"), _day(terms.start_date)),
        (_("End"), _day(terms.end_date) or _("No end date")),
        (_("Retention"), _("Until %(day)s") % {"day": retention} if retention else _("None")),
        (_("Post-term collection"), after.get(terms.post_term_status, _("None"))),
    ]


def _further(terms: domain.Agreement) -> Facts:
    before = {"A": _("All"), "D": _("From %(day)s") % {"day": _day(terms.prior_royalty_start_date)}}
    is_specific = terms.agreement_type in domain.SPECIFIC_TYPES
    facts = [
        (_("Signed"), _day(terms.signature_date)),
        (_("Royalties from before the start"), before.get(terms.prior_royalty_status, "")),
        (_("Number of works"), number(terms.number_of_works) if is_specific else ""),
        (_("Mechanical rights apply"), str(_CLAUSES.get(terms.sales_manufacture_clause, ""))),
        (_("Shares may change"), answer(terms.shares_change)),
        (_("Advance given"), answer(terms.advance_given)),
        (_("Society's number, as stated"), terms.society_agreement_number),
        (_("International agreement code"), terms.international_agreement_code),
    ]
    return [(label, text) for label, text in facts if text]


def _row(party: domain.AgreementParty) -> PartyRow:
    societies = map(affiliation, (party.pr_society, party.mr_society, party.sr_society))
    role = _("Assignor, keeps") if party.agreement_role == domain.ASSIGNOR else _("Acquirer")
    holdings = list(zip(party.shares, societies, strict=True))
    return PartyRow(str(party.identity), role, True, facts_of(party, _IN_THE_ROW), holdings)


def terms_of(terms: domain.Agreement) -> dict[str, Any]:
    parties = sorted(terms.parties, key=lambda party: party.agreement_role != domain.ASSIGNOR)
    stated = [
        name if each.inclusion_indicator == "I" else _("except %(territory)s") % {"territory": name}
        for each in terms.territories
        for name in [territory_name(each.tis_code)]
    ]
    return {
        "type": in_words("agreement_type", terms.agreement_type),
        "territories": describe(terms.countries),
        "stated": ", ".join(stated) if len(stated) > 2 else "",
        "facts": _term(terms) + _further(terms),
        "parties": [_row(party) for party in parties],
        "totals": [sum(party.shares[right] for party in parties) for right in RIGHTS],
    }
