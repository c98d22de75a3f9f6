"""The records of a work's publishers and writers. Societies and shares are by territory."""

from ingest.formats.cwr.fields import (
    identifier,
    lookup,
    number,
    recipient,
    share,
    text,
    transmitter,
)
from ingest.formats.cwr.layout import TransactionRecord, layout
from ingest.formats.cwr.records import parties
from ingest.formats.cwr.versions import V30
from works.domain.shares import Share


@layout("SPU", "OPU", version=V30)
class Publisher(parties.Publisher):
    """A publisher, controlled or not."""

    publisher_sequence: int = number(20, 2)
    party_number: str = text(22, 9)
    name: str = text(31, 45)
    unknown_indicator: str = text(76, 1)
    publisher_type: str = lookup(77, 2, "publisher_type")
    ipi_name_number: str = identifier(79, 11)
    ipi_base_number: str = identifier(90, 13)
    usa_license_indicator: str = lookup(103, 1, "usa_license_indicator")


@layout("NPN", version=V30)
class NativePublisher(parties.NativePublisher):
    """A publisher's name in its own script."""

    publisher_sequence: int = number(20, 2)
    party_number: str = text(22, 9)
    name: str = text(31, 480)
    language_code: str = lookup(511, 2, "language")
    script_code: str = lookup(513, 4, "script")


@layout("SPT", "OPT", version=V30)
class PublisherTerritory(parties.PublisherTerritory):
    """What a publisher collects in a territory, and under which agreement."""

    sequence_number: int = number(20, 3)
    party_number: str = text(23, 9)
    pr_share: Share = share(32)
    mr_share: Share = share(37)
    sr_share: Share = share(42)
    inclusion_indicator: str = lookup(47, 1, "inclusion_exclusion")
    tis_code: str = text(48, 4)
    pr_society: str = transmitter(52)
    mr_society: str = transmitter(56)
    sr_society: str = transmitter(60)
    special_agreements_indicator: str = lookup(64, 1, "special_agreement_indicator")
    first_recording_refusal: str = text(65, 1)
    submitter_agreement_number: str = text(66, 14)
    society_agreement_number: str = text(80, 14)
    agreement_type: str = lookup(94, 2, "agreement_type")
    recipient_code: str = recipient(96)


@layout("SWR", "OWR", version=V30)
class Writer(parties.Writer):
    """A writer, controlled or not."""

    party_number: str = text(20, 9)
    last_name: str = text(29, 45)
    first_name: str = text(74, 30)
    unknown_indicator: str = text(104, 1)
    designation: str = lookup(105, 2, "writer_designation")
    ipi_name_number: str = identifier(107, 11)
    ipi_base_number: str = identifier(118, 13)
    reversionary_indicator: str = text(131, 1)
    first_recording_refusal: str = text(132, 1)
    work_for_hire: str = text(133, 1)
    usa_license_indicator: str = lookup(134, 1, "usa_license_indicator")


@layout("NWN", version=V30)
class NativeWriter(parties.NativeWriter):
    """A writer's name in its own script."""

    party_number: str = text(20, 9)
    last_name: str = text(29, 160)
    first_name: str = text(189, 160)
    language_code: str = lookup(349, 2, "language")
    script_code: str = lookup(351, 4, "script")


@layout("SWT", "OWT", version=V30)
class WriterTerritory(parties.WriterTerritory):
    """What a writer collects in a territory."""

    sequence_number: int = number(20, 3)
    party_number: str = text(23, 9)
    pr_share: Share = share(32)
    mr_share: Share = share(37)
    sr_share: Share = share(42)
    inclusion_indicator: str = lookup(47, 1, "inclusion_exclusion")
    tis_code: str = text(48, 4)
    pr_society: str = transmitter(52)
    mr_society: str = transmitter(56)
    sr_society: str = transmitter(60)
    recipient_code: str = recipient(64)


@layout("PWR", version=V30)
class PublisherForWriter(parties.PublisherForWriter):
    """Ties a writer to a chain, and gives the original publisher's agreement."""

    publisher_sequence: int = number(20, 2)
    publisher_party_number: str = text(22, 9)
    writer_party_number: str = text(31, 9)
    submitter_agreement_number: str = text(40, 14)
    recipient_code: str = recipient(54)
    society_agreement_number: str = text(58, 14)
    agreement_type: str = lookup(72, 2, "agreement_type")


@layout("WRI", version=V30)
class IswcWriter(TransactionRecord):
    """A writer in an ISR or ISA."""

    party_number: str = text(20, 14)
    ipi_name_number: str = identifier(34, 11)
    last_name: str = text(45, 45)
    first_name: str = text(90, 45)
    designation: str = lookup(135, 2, "writer_designation")
