"""The records of a work's publishers and writers."""

from ingest.formats.cwr.fields import digits, identifier, lookup, number, share, society, text
from ingest.formats.cwr.layout import END, TransactionRecord, layout
from ingest.formats.cwr.versions import V22
from works.domain.names import Identity
from works.domain.shares import Share, Shares


@layout("SPU", "OPU")
class Publisher(TransactionRecord):
    """CWR 2.2 §5.4."""

    recurs = (20, END)

    publisher_sequence: int = number(20, 2)
    party_number: str = text(22, 9)
    name: str = text(31, 45)
    unknown_indicator: str = text(76, 1)
    publisher_type: str = lookup(77, 2, "publisher_type")
    tax_id: str = identifier(79, 9)
    ipi_name_number: str = identifier(88, 11)
    submitter_agreement_number: str = text(99, 14)
    pr_society: str = society(113)
    pr_share: Share = share(116)
    mr_society: str = society(121)
    mr_share: Share = share(124)
    sr_society: str = society(129)
    sr_share: Share = share(132)
    special_agreements_indicator: str = lookup(137, 1, "special_agreement_indicator")
    first_recording_refusal: str = text(138, 1)
    ipi_base_number: str = identifier(140, 13)
    international_agreement_code: str = text(153, 14)
    society_agreement_number: str = text(167, 14)
    agreement_type: str = lookup(181, 2, "agreement_type")
    usa_license_indicator: str = lookup(183, 1, "usa_license_indicator")

    @property
    def shares(self) -> Shares:
        return self.pr_share, self.mr_share, self.sr_share

    @property
    def identity(self) -> Identity:
        return Identity(self.name, "", self.ipi_name_number, self.ipi_base_number)


@layout("NPN")
class NativePublisher(TransactionRecord):
    """CWR 2.2 §5.6."""

    publisher_sequence: int = number(20, 2)
    party_number: str = text(22, 9)
    name: str = text(31, 480)
    language_code: str = lookup(511, 2, "language")


@layout("SPT", "OPT")
class PublisherTerritory(TransactionRecord):
    """CWR 2.2 §5.7."""

    recurs = (20, END)

    party_number: str = text(20, 9)
    pr_share: Share = share(35)
    mr_share: Share = share(40)
    sr_share: Share = share(45)
    inclusion_indicator: str = lookup(50, 1, "inclusion_exclusion")
    tis_code: str = text(51, 4)
    shares_change: str = text(55, 1)
    sequence_number: int = number(56, 3)

    @property
    def shares(self) -> Shares:
        return self.pr_share, self.mr_share, self.sr_share


@layout("SWR", "OWR")
class Writer(TransactionRecord):
    """CWR 2.2 §5.9."""

    recurs = (127, END)

    party_number: str = text(20, 9)
    last_name: str = text(29, 45)
    first_name: str = text(74, 30)
    unknown_indicator: str = text(104, 1)
    designation: str = lookup(105, 2, "writer_designation")
    tax_id: str = identifier(107, 9)
    ipi_name_number: str = identifier(116, 11)
    pr_society: str = society(127)
    pr_share: Share = share(130)
    mr_society: str = society(135)
    mr_share: Share = share(138)
    sr_society: str = society(143)
    sr_share: Share = share(146)
    reversionary_indicator: str = text(151, 1)
    first_recording_refusal: str = text(152, 1)
    work_for_hire: str = text(153, 1)
    ipi_base_number: str = identifier(155, 13)
    personal_number: str = digits(168, 12)
    usa_license_indicator: str = lookup(180, 1, "usa_license_indicator")

    @property
    def shares(self) -> Shares:
        return self.pr_share, self.mr_share, self.sr_share

    @property
    def identity(self) -> Identity:
        return Identity(self.last_name, self.first_name, self.ipi_name_number, self.ipi_base_number)


@layout("NWN")
class NativeWriter(TransactionRecord):
    """CWR 2.2 §5.11."""

    party_number: str = text(20, 9)
    last_name: str = text(29, 160)
    first_name: str = text(189, 160)
    language_code: str = lookup(349, 2, "language")


@layout("SWT", "OWT")
class WriterTerritory(TransactionRecord):
    """CWR 2.2 §5.12."""

    recurs = (29, END)

    party_number: str = text(20, 9)
    pr_share: Share = share(29)
    mr_share: Share = share(34)
    sr_share: Share = share(39)
    inclusion_indicator: str = lookup(44, 1, "inclusion_exclusion")
    tis_code: str = text(45, 4)
    shares_change: str = text(49, 1)
    sequence_number: int = number(50, 3)

    @property
    def shares(self) -> Shares:
        return self.pr_share, self.mr_share, self.sr_share


@layout("PWR")
class PublisherForWriter(TransactionRecord):
    """CWR 2.2 §5.14."""

    recurs = (20, 101)

    publisher_party_number: str = text(20, 9)
    publisher_name: str = text(29, 45)
    submitter_agreement_number: str = text(74, 14)
    society_agreement_number: str = text(88, 14)
    writer_party_number: str = text(102, 9)
    publisher_sequence: int = number(111, 2, since=V22)
