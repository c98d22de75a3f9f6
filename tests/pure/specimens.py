"""Valid transactions that between them use every type of record, and how to read them back."""

import io

from ingest.edits.scan import Scan
from ingest.formats.cwr.transaction import read_records
from ingest.formats.cwr.versions import V22
from tests.builders import a_work, an_ack, an_agreement, ipi_of
from works.domain.identifiers import iswc_from


def a_full_work(number="W1", version=V22, record_type="NWR"):
    abroad = {"2136": (25, 50, 50)} if version == V22 else {}
    work = (
        a_work(
            number,
            record_type=record_type,
            iswc=iswc_from("900000001"),
            duration="000345",
            copyright_date="20200229",
            version_type="MOD",
            music_arrangement="ARR",
            lyric_adaptation="ORI",
            excerpt_type="MOV",
            composite_type="MED",
            component_count=2,
        )
        .with_publisher(pr=25, mr=50, sr=50, collects={"2136": (25, 50, 50), "0276": None})
        .with_publisher(
            "HASEL VERLAG", pr=0, mr=0, sr=0, publisher_type="SE", collects={"0276": (25, 50, 50)}
        )
        .with_publisher("TEASEL MUSIC", pr=25, mr=50, sr=50, controlled=False, collects=abroad)
        .with_writer(pr=25, first_name="IDA")
        .with_writer(
            "SORREL",
            pr=25,
            controlled=False,
            designation="AR",
            collects={"2136": (25, 0, 0)} if abroad else {},
            chains=(2,) if abroad else (),
        )
        .add("NPN", after="SPU")
        .add("NWN", after="SWR")
        .add("ALT")
        .add("NAT", title="Lanternes de papier", language_code="FR")
        .add("EWT")
        .add("NET")
        .add("NOW", writer_position="1")
        .add("VER")
        .add("NVT")
        .add("PER", ipi_name_number=ipi_of("THISTLE"))
        .add("NPR")
        .add("REC", isrc="ZZ1232300001", isrc_validity="Y", release_duration="000350")
        .add("ORN", production_year=2023)
        .add("INS")
        .add("IND")
        .add("COM", duration="000130")
        .add("NCT")
        .add("ARI")
    )
    return work.add("XRF") if version == V22 else work


def a_full_wrk(number="W1"):
    work = a_full_work(number, record_type="WRK").without(
        *"EWT NET NOW VER NVT COM NCT ARI".split()
    )
    for record_type, after in [
        ("OWK", "NAT"),
        ("NOT", "OWK"),
        ("NOW", "NOT"),
        ("NRC", "REC"),
        ("FTV", "IND"),
    ]:
        work = work.add(record_type, after=after)
    return work.in_cwr_3()


def a_full_agreement(number="A1"):
    return (
        an_agreement(number, end_date="20301231", signature_date="20191224")
        .add("TER", after="TER", inclusion_indicator="E", tis_code="0276")
        .add("NPA", after="IPA")
    )


def a_full_ack():
    return an_ack(status="AC").add("MSG", after="ACK")


def records_in(data):
    """The records of each transaction in a file, before any edit."""
    with Scan(io.BytesIO(data)) as scan:
        return [read_records(raw) for raw, _ in scan]
