"""Files as people really send them read like tidy ones, or get a message that names the cause."""

import codecs

import pytest

from ingest.edits.findings import ER, FR, GR, WARNING
from ingest.formats.cwr.versions import V21, V22
from tests.builders import a_file, a_transmission, a_work, checked, findings_of, inspected, zipped
from tests.pure.specimens import a_full_work, records_in
from works.domain.identifiers import ipi_name_number_from

TIDY = a_transmission(a_full_work("W1"), a_work("W2"))
BYTES = TIDY.as_bytes()
ACCENTED = a_work().add("NAT", title="Lanternes d'été", title_type="OL", language_code="FR")


def each_line(change, transmission=TIDY):
    return "".join(change(line) + "\r\n" for line in transmission.lines).encode()


def assert_clean(data, like=BYTES):
    check = checked(data)
    assert (check.findings, check.outcome) == ([], "accepted")
    assert records_in(data) == records_in(like)


def only_finding(subject):
    (finding,) = findings_of(subject)
    return finding


class TestBytesAndLines:
    @pytest.mark.parametrize(
        "data",
        [
            pytest.param(TIDY.as_bytes("\n"), id="LF"),
            pytest.param(BYTES.replace(b"\r\n", b"\n", 5), id="LF and CRLF"),
            pytest.param(BYTES[:-2], id="no final line end"),
            pytest.param(BYTES + b"\r\n  \r\n\n", id="empty last lines"),
            pytest.param(zipped(BYTES), id="zip"),
            pytest.param(each_line(str.rstrip), id="blanks cut"),
            pytest.param(each_line(lambda line: line + "   "), id="blanks added"),
            pytest.param(TIDY.rewrite("GRH", lambda line: line[:16]).as_bytes(), id="short GRH"),
        ],
    )
    def test_these_read_like_the_tidy_file(self, data):
        assert_clean(data)

    @pytest.mark.parametrize(
        ("data", "cause"),
        [
            (TIDY.as_bytes("\r"), "CR alone"),
            (BYTES + b"\x1a", "Ctrl-Z"),
            (BYTES[:-2] + b"\x1a", "Ctrl-Z"),
            (codecs.BOM_UTF8 + BYTES, "byte order mark"),
        ],
        ids=lambda value: value if isinstance(value, str) else "",
    )
    def test_these_read_like_it_with_one_warning(self, data, cause):
        warning = only_finding(data)

        assert warning.severity is WARNING
        assert cause in warning.message
        assert checked(data).outcome == "accepted"
        assert records_in(data) == records_in(BYTES)

    def test_a_utf8_mark_does_not_choose_the_character_set(self):
        data = codecs.BOM_UTF8 + "\r\n".join(a_transmission(ACCENTED).lines).encode("cp850")

        assert only_finding(data).severity is WARNING

    @pytest.mark.parametrize("codec", ["utf-16", "utf-16-le", "utf-16-be"])
    def test_utf16_is_refused_by_name(self, codec):
        finding = only_finding(BYTES.decode().encode(codec))

        assert (finding.edit, finding.severity) == ("FILE001", ER)
        assert "UTF-16" in finding.problem
        assert "Save it again" in finding.fix

    def test_lines_count_in_the_file_inside_a_zip(self):
        assert only_finding(zipped(a_file(a_work().set("SWR", ipi_base_number="1")))).line == 6

    def test_fields_of_2_2_on_a_2_1_record_are_ignored(self):
        tidy = a_transmission(a_work().add("REC"), version=V21)
        newer = tidy.set("PWR", publisher_sequence=9).set("REC", recording_title="lower case")

        assert_clean(newer.as_bytes(), like=tidy.as_bytes())

    def test_text_past_the_layout_rejects_the_file(self):
        finding = only_finding(TIDY.rewrite("SPT", lambda line: line + " CHECK THIS"))

        assert (finding.edit, finding.severity, finding.record) == ("PFXF009", ER, "SPT")
        assert "column 69" in finding.message

    def test_a_nul_byte_rejects_the_file_at_its_line(self):
        finding = only_finding(a_file(a_work(contact_name="A\0B")))

        assert (finding.edit, finding.line) == ("FILE001", 3)
        assert "\0" not in finding.text


class TestCharacters:
    def test_latin1_in_a_non_roman_record_needs_no_declaration(self):
        assert_clean(a_file(ACCENTED), like=a_file(ACCENTED, character_set="UTF-8"))

    def test_undeclared_utf8_is_pointed_out(self):
        work = a_work().add("NWN", after="SWR", last_name="Fenouillé")
        warning = only_finding("\r\n".join(a_transmission(work).lines).encode())

        assert (warning.severity, warning.line) == (WARNING, 7)
        assert "UTF-8" in warning.fix

    @pytest.mark.parametrize("character_set", ["UTF-8", "ASCII"])
    def test_a_plain_file_may_declare_its_set(self, character_set):
        assert_clean(TIDY.set("HDR", character_set=character_set).as_bytes())

    def test_latin1_bytes_under_a_utf8_declaration_are_refused_at_their_line(self):
        finding = only_finding(a_transmission(ACCENTED).set("HDR", character_set="UTF-8"))

        assert (finding.edit, finding.severity, finding.line) == ("FILE001", ER, 9)

    def test_padding_by_bytes_is_suggested_as_the_cause(self):
        tidy = a_transmission(ACCENTED, character_set="UTF-8")

        findings = findings_of(tidy.rewrite("NAT", lambda line: line.replace("été  ", "été")))

        assert [finding.field for finding in findings] == ["title_type"]
        assert "padded by bytes" in findings[0].message

    @pytest.mark.parametrize(
        ("work", "shown"),
        [
            (a_work(title="PAPER LANTÉRNS"), '"É" at column 30'),
            (a_work(title="Paper"), '"a" at column 21'),
            (a_work().set("SWR", last_name="FENNéL"), '"é" at column 33'),
        ],
    )
    def test_a_character_that_is_not_allowed_is_shown_with_its_column(self, work, shown):
        assert shown in only_finding(work).message


class TestFields:
    @pytest.mark.parametrize(("sent", "code"), [("61 ", "061"), ("4  ", "004"), (" 52", "052")])
    def test_a_society_code_is_trimmed_and_filled_with_zeros(self, sent, code):
        odd, tidy = (a_file(a_work().set("SWR", pr_society=each)) for each in (sent, code))

        assert_clean(odd, like=tidy)

    def test_blanks_stand_for_zeros(self):
        work = a_work(copyright_date="", duration="", component_count="").set("SWR", mr_share="")

        assert_clean(a_file(work), like=a_file(a_work()))

    def test_zeros_stand_for_an_absent_ipi_number(self):
        zeros = a_work().set("SWR", ipi_name_number="0" * 11, ipi_base_number="0" * 13)

        assert_clean(a_file(zeros), like=a_file(a_work().set("SWR", ipi_name_number="")))

    @pytest.mark.parametrize(("record", "edit"), [("SPU", "SPUF024"), ("SWR", "SWRF022")])
    def test_plain_digits_in_an_ipi_base_number_cost_only_that_field(self, record, edit):
        inspection = inspected(a_work().set(record, ipi_base_number="0000001234567"))

        assert [(each.edit, each.severity) for each in inspection.verdict.findings] == [(edit, FR)]
        assert inspection.transaction.records == inspected(a_work()).transaction.records

    def test_a_right_aligned_work_number_is_the_same_number(self):
        assert_clean(a_file(a_work("W1".rjust(14))), like=a_file(a_work("W1")))
        assert only_finding(a_file(a_work("W1"), a_work("W1".rjust(14)))).edit == "NWRF003"

    @pytest.mark.parametrize(
        "data",
        [
            a_file(a_work().set("SWR", pr_society="", ipi_name_number="")),
            a_file(a_work().add("REC", isrc="QZ9AB2400001", isrc_validity="Y")),
            a_file(a_work(), sender_ipi=ipi_name_number_from("123456789")),
        ],
        ids=["unaffiliated writer", "ISRC of no country", "11-digit sender"],
    )
    def test_these_are_no_fault(self, data):
        assert findings_of(data) == []

    def test_the_group_header_alone_can_make_a_group_2_2(self):
        data = TIDY.rewrite("HDR", lambda line: line[:101]).as_bytes()

        assert_clean(data)
        assert checked(data).version == V22

    @pytest.mark.parametrize("sixths", [("16.66", "16.66", "16.65"), ("16.68", "16.68", "16.68")])
    def test_rounded_shares_are_kept_as_sent(self, sixths):
        work = a_work()
        for name, share in zip(("FENNEL", "SORREL", "YARROW"), sixths, strict=True):
            work = work.with_writer(name, pr=share)

        inspection = inspected(work)

        assert inspection.verdict.findings == []
        kept = [str(writer.record.pr_share) for writer in inspection.transaction.writers]
        assert kept == [share.replace(".", "") for share in sixths]


class TestStructure:
    def test_transaction_numbers_that_go_on_into_the_next_group_are_reported_once(self):
        tidy = a_transmission(a_work("W1"), a_work("W2", record_type="REV"))
        lines = [*tidy.lines[:10], *a_work("W2", record_type="REV").lines(V22, 1), *tidy.lines[16:]]

        finding = only_finding("\r\n".join(lines).encode())

        assert (finding.edit, finding.line) == ("PFXF002", 11)

    def test_record_numbers_that_never_restart_are_reported_once_with_a_count(self):
        lines = list(a_transmission(a_work("W1"), a_work("W2"), a_work("W3")).lines)
        for n, line in enumerate(lines[2:-2]):
            lines[n + 2] = line if line[:3] == "NWR" else f"{line[:11]}{n:08d}{line[19:]}"

        finding = only_finding("\r\n".join(lines).encode())

        assert (finding.edit, finding.line, finding.count) == ("PFXF006", 10, 2)

    @pytest.mark.parametrize(
        ("record", "field", "edit", "counted"),
        [
            ("GRT", "transaction_count", "GRTF002", 1),
            ("GRT", "record_count", "GRTF003", 8),
            ("TRL", "group_count", "TRLF001", 1),
            ("TRL", "transaction_count", "TRLF002", 1),
            ("TRL", "record_count", "TRLF003", 10),
        ],
    )
    def test_a_wrong_count_gives_both_figures(self, record, field, edit, counted):
        check = checked(a_transmission(a_work()).set(record, **{field: counted + 1}))

        assert ([finding.edit for finding in check.findings], check.accepted) == ([edit], 0)
        assert f"is {counted + 1}, but" in check.findings[0].problem
        assert f"has {counted}" in check.findings[0].problem

    def test_a_file_with_no_trailer_says_how_far_it_got(self):
        finding = only_finding(a_transmission(a_work("W1"), a_work("W2")).without("TRL"))

        assert finding.edit == "FILE005"
        assert "2 transactions in 15 records" in finding.message

    def test_two_types_in_one_group_reject_that_group_alone(self):
        mixed = ("NWR", [a_work("W1"), a_work("W2", record_type="REV")])
        check = checked(a_file(groups=[mixed, ("REV", [a_work("W3", record_type="REV")])]))

        assert [(each.edit, each.severity) for each in check.findings] == [("NWRT022", GR)]
        assert (check.accepted, check.rejected) == (1, 2)

    def test_a_file_that_is_not_cwr_gets_one_finding(self):
        assert only_finding("Title,Writer\nÉté,Fennel\n".encode()).edit == "FILE002"
