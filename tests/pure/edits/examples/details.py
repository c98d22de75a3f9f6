"""PER, NPR, REC, ORN, INS, IND, ARI and XRF."""

from stdnum.iso7064.mod_37_36 import calc_check_digit

from ingest.formats.cwr.versions import V21, V22
from tests.pure.edits.examples import values
from tests.pure.edits.examples.subjects import WORK, holding
from tests.pure.edits.examples.table import Values, case, edit, field
from tests.pure.edits.examples.values import codes

field("PERF001", "PER", "last_name", values.ENTERED)
field("PERF004", "PER", "last_name", values.NAME)
field("PERF005", "PER", "first_name", values.NAME)
field("PERF002", "PER", "ipi_name_number", values.IPI_NAME_NUMBER)
field("PERF003", "PER", "ipi_base_number", values.IPI_BASE_NUMBER)

field("NPRF002", "NPR", "ipi_name_number", values.IPI_NAME_NUMBER)
field("NPRF003", "NPR", "ipi_base_number", values.IPI_BASE_NUMBER)
field("NPRF004", "NPR", "language_code", values.LANGUAGE)
field("NPRF006", "NPR", "performance_language", values.LANGUAGE)
field("NPRF007", "NPR", "performance_dialect", codes("FRA CHN YUH CFR HAK", "X1Z"))
NAMELESS = holding("NPR", name="")
edit(
    "NPRF005",
    passes=[
        NAMELESS.set("NPR", performance_language="FR"),
        NAMELESS.set("NPR", performance_dialect="FRA"),
    ],
    fails=[NAMELESS, NAMELESS.set("NPR", first_name="Ivy", language_code="FR")],
)


def recording(**fields):
    return holding("REC", **{"release_date": ""} | fields)


def with_isrc(isrc="ZZOTR2400001", validity="Y"):
    return recording(isrc=isrc, isrc_validity=validity)


field("RECF002", "REC", "release_date", Values(["20240229", "21000101"], ["20230229"]))
field("RECF003", "REC", "release_duration", values.DURATION)
field("RECF009", "REC", "ean", Values(["1234567890128", 0, ""], ["1234567890129", "123456789012"]))
field("RECF011", "REC", "recording_format", codes("A V", "X"))
field("RECF012", "REC", "recording_technique", codes("A D U", "X"))
field("RECF014", "REC", "media_type", codes("CD", "XXX"))
field("RECF015", "REC", "album_title", values.TITLE)
field("RECF016", "REC", "recording_title", values.TITLE)
field("RECF017", "REC", "version_title", values.TITLE)
edit(
    "RECF001",
    passes=[recording(media_type="CD"), case(recording(record_label="OTTER DISCS"), only=V22)],
    fails=[recording(), recording(release_date=0, release_duration=0, ean=0)],
)
edit(
    "RECF010",
    passes=[with_isrc(), with_isrc("QM1A22400001"), case(with_isrc(validity=""), only=V21)],
    fails=[with_isrc("12OTR2400001"), with_isrc("ZZOTR240000"), with_isrc("ZZOTR24000X1")],
)
edit(
    "RECF018",
    passes=[holding("REC"), *(with_isrc(validity=each) for each in "YNU")],
    fails=[with_isrc(validity=each) for each in ("", "X", "YES")],
)

field("ORNF001", "ORN", "intended_purpose", codes("RAD", "XXX", required=True))
field("ORNF005", "ORN", "cut_number", values.NUMBER)
field("ORNF006", "ORN", "bltvr", codes("B L T V R", "X"))
field("ORNF008", "ORN", "production_year", Values([1800, 2199, 0, ""], [1799, 2200, "MMXX"]))
field("ORNF010", "ORN", "production_title", values.ENTERED)
field("ORNF011", "ORN", "production_title", values.TITLE)
field("ORNF012", "ORN", "episode_title", values.TITLE)

UNTITLED = holding("ORN", production_title="", library="OTTER LIBRARY")
edit("ORNF010", passes=[UNTITLED])
edit(
    "ORNF004",
    passes=[holding("ORN", intended_purpose="LIB", cd_identifier="OTR1")],
    fails=[holding("ORN", intended_purpose="LIB")],
)
edit(
    "ORNF013",
    passes=[holding("ORN", intended_purpose="FIL"), UNTITLED],
    fails=[UNTITLED.set("ORN", intended_purpose=each) for each in ("FIL", "TEL")],
)


def isan(root="0123456789AB", version="0000000F", **wrong):
    parts = {
        "isan_root": root,
        "isan_episode": "0001",
        "isan_check_1": calc_check_digit(root + "0001"),
    }
    if version:
        parts |= {"isan_version": version, "isan_check_2": calc_check_digit(f"{root}0001{version}")}
    return holding("ORN", **parts | wrong)


def eidr(root="0123456789ABCDEF0123", **wrong):
    return holding("ORN", **{"eidr_root": root, "eidr_check": calc_check_digit(root)} | wrong)


edit(
    "ORNF014 ORNF007",
    passes=[isan(), isan(version=""), holding("ORN", filler="ANYTHING")],
    fails=[
        isan("0123456789AG"),
        isan(isan_episode="0002"),
        isan(isan_version="0000000E"),
        isan(isan_check_2=""),
    ],
)
edit(
    "ORNF015",
    passes=[eidr()],
    fails=[eidr("0123456789ABCDEF012G"), eidr("0123"), eidr(eidr_check=""), eidr("")],
)

DESCRIBED = holding("INS", description="TWO KAZOOS")
edit(
    "INSR007",
    passes=[DESCRIBED, holding("INS", standard_instrumentation="BBA").add("IND")],
    fails=[DESCRIBED.set("INS", standard_instrumentation="BBA"), DESCRIBED.add("IND")],
)
field("INDF001", "IND", "instrument_code", codes("PIA", "XXX", required=True))
field("INDF002", "IND", "number_of_players", values.NUMBER)
edit(
    "INDR001",
    passes=[WORK.add("IND"), holding("INS").add("IND").add("IND")],
    fails=[WORK.add("IND").add("INS"), holding("INS").add("ARI").add("IND")],
)

field("ARIF001", "ARI", "society_code", codes("035 000", "998", required=True))
field("ARIF002", "ARI", "type_of_right", codes("PER MEC SYN ALL", "XXX", required=True))
field("ARIF003", "ARI", "subject_code", codes("GW", "XX"))
field("ARIR001", "ARI", "work_number", values.ENTERED)
NOTED = holding("ARI", work_number="", note="SEE THE SCORE")
edit("ARIF003", fails=[NOTED])
edit("ARIR001", passes=[NOTED.set("ARI", subject_code="DW")])

field("XRFF001", "XRF", "organisation_code", codes("035 ISW ISR OTR", "000 099 998", required=True))
field("XRFF002", "XRF", "identifier_type", codes("W R P V", "X", required=True))
field("XRFF003", "XRF", "validity", codes("Y N U", "X", required=True))
