"""The records of an agreement."""

from ingest.formats.cwr.fields import day, identifier, lookup, number, share, society, text
from ingest.formats.cwr.layout import TransactionRecord, layout
from works.domain.names import Identity
from works.domain.shares import Share, Shares


@layout("AGR")
class AgreementHeader(TransactionRecord):
    """CWR 2.2 §4.1."""

    submitter_agreement_number: str = text(20, 14)
    international_agreement_code: str = text(34, 14)
    agreement_type: str = lookup(48, 2, "agreement_type")
    start_date: str = day(50)
    end_date: str = day(58)
    retention_end_date: str = day(66)
    prior_royalty_status: str = lookup(74, 1, "prior_royalty_status")
    prior_royalty_start_date: str = day(75)
    post_term_status: str = lookup(83, 1, "post_term_collection_status")
    post_term_end_date: str = day(84)
    signature_date: str = day(92)
    number_of_works: int = number(100, 5)
    sales_manufacture_clause: str = lookup(105, 1, "sales_manufacture_clause")
    shares_change: str = text(106, 1)
    advance_given: str = text(107, 1)
    society_agreement_number: str = text(108, 14)


@layout("TER")
class AgreementTerritory(TransactionRecord):
    """CWR 2.2 §5.1."""

    inclusion_indicator: str = lookup(20, 1, "inclusion_exclusion")
    tis_code: str = text(21, 4)


@layout("IPA")
class AgreementParty(TransactionRecord):
    """CWR 2.2 §5.2."""

    agreement_role: str = lookup(20, 2, "agreement_role")
    ipi_name_number: str = identifier(22, 11)
    ipi_base_number: str = identifier(33, 13)
    party_number: str = text(46, 9)
    last_name: str = text(55, 45)
    first_name: str = text(100, 30)
    pr_society: str = society(130)
    pr_share: Share = share(133)
    mr_society: str = society(138)
    mr_share: Share = share(141)
    sr_society: str = society(146)
    sr_share: Share = share(149)

    @property
    def shares(self) -> Shares:
        return self.pr_share, self.mr_share, self.sr_share

    @property
    def identity(self) -> Identity:
        return Identity(self.last_name, self.first_name, self.ipi_name_number, self.ipi_base_number)


@layout("NPA")
class NativeAgreementParty(TransactionRecord):
    """CWR 2.2 §5.3."""

    party_number: str = text(20, 9)
    name: str = text(29, 160)
    first_name: str = text(189, 160)
    language_code: str = lookup(349, 2, "language")
