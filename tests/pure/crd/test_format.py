import csv
import json
import os
import zipfile
from contextlib import suppress
from datetime import date
from decimal import Decimal
from io import BytesIO
from random import Random

import pytest

from cwrportal.cli import main
from ingest.formats.crd.faults import Fault
from ingest.formats.crd.layout import DETAILS, LAYOUTS, WIDER, Kind
from ingest.formats.crd.reading import Statement
from ingest.formats.crd.records import DoesNotFit
from ingest.formats.crd.writing import write_statement
from tests.builders.statements import a_statement, paid

RUNS = int(os.environ.get("CWRPORTAL_FUZZ_RUNS", "60"))
SOUND = a_statement(
    paid("148.25", "ÉTÉ D\u2019OR"),
    paid("-0.0001", kind="MCH"),
    paid("10", kind="AVI"),
    paid("-2.5", kind="ADJ"),
)


def read(data):
    statement = Statement(BytesIO(data))
    return statement, list(statement.records())


def changed(number, field, text):
    lines = SOUND.split(b"\r\n")
    line = lines[number - 1]
    span = LAYOUTS[line[10:13].decode()].fields[field].span
    lines[number - 1] = (
        line[: span.start] + text.encode().rjust(span.stop - span.start, b"0") + line[span.stop :]
    )
    return b"\r\n".join(lines)


def any_line(chance, decimals, is_wide):
    code, sign = chance.choice(DETAILS), chance.choice("CD")
    values = {}
    for name, field in (LAYOUTS | WIDER if is_wide else LAYOUTS)[code].fields.items():
        size = chance.choice([0, 1, field.size])
        values[name] = {
            Kind.TEXT: "".join(chance.choices("AZ09 '=éØ", k=size)).strip(),
            Kind.DIGITS: "".join(chance.choices("0123456789", k=field.size if size else 0)),
            Kind.COUNT: chance.randrange(10**field.size) if size else None,
            Kind.AMOUNT: Decimal(
                f"{'-' * (sign == 'D')}{chance.randrange(10 ** min(size, 16))}E-{decimals}"
            ),
            Kind.SIGN: sign,
            Kind.DATE: date.fromordinal(chance.randrange(1, 3_000_000)) if size else None,
        }[field.kind]
    return values | {"record_type": code}


def test_what_is_written_reads_back_the_same():
    chance = Random(1)
    for _ in range(RUNS // 3):
        decimals, is_wide = chance.choice([0, 2, 4, 6]), chance.random() < 0.5
        lines = [
            any_line(chance, decimals, is_wide) | {"sequence_number": n + 2}
            for n in range(chance.randrange(6))
        ]
        write_statement(
            out := BytesIO(),
            {"society_code": "044", "amount_decimals": decimals},
            lines,
            is_wide=is_wide,
        )
        statement, found = read(out.getvalue())
        assert (found, statement.warnings) == (lines, [])


def test_a_spoilt_file_is_refused_or_has_the_same_money():
    chance, refused = Random(2), 0
    for _ in range(RUNS * 5):
        data = bytearray(SOUND)
        at = chance.randrange(len(data))
        data[at : at + chance.choice([0, 1, 1, 40])] = chance.choice(
            [b"", b"7", b"D", b" ", b"\n", b"\0", b"\xc3\xa9", chance.randbytes(3)]
        )
        refused += 1
        with suppress(Fault):
            statement, _ = read(bytes(data))
            assert statement.units == read(SOUND)[0].units
            refused -= 1
    assert 0 < refused < RUNS * 5


def zipped(data):
    with zipfile.ZipFile(out := BytesIO(), "w") as archive:
        archive.writestr("statement.txt", data)
    return out.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        SOUND.replace(b"\r\n", b"\n") + b"\n\n",
        b"\n".join(line.rstrip() for line in SOUND.splitlines()),
        b"\n".join(line.ljust(1300) for line in SOUND.splitlines()),
        SOUND.decode("cp1252").encode("utf-8-sig"),
        SOUND.replace(b"\r\n", b" \r\n"),
        zipped(SOUND),
        changed(1, "creation_date", "2026-08-01"),
    ],
    ids=["LF", "trimmed", "padded", "UTF-8", "a space more", "zipped", "written out again"],
)
def test_it_is_the_same_statement_however_it_was_saved(data):
    (statement, lines), (sound, expected) = read(data), read(SOUND)
    assert (statement.digest, lines) == (sound.digest, expected)
    assert lines[0]["work_title"] == "ÉTÉ D\u2019OR"


@pytest.mark.parametrize(
    ("data", "line", "words"),
    [
        (changed(2, "net_amount", "148.25"), 2, "net amount of this PRF record, at column 634"),
        (changed(2, "sign", "X"), 2, "must be C or D"),
        (changed(2, "sign", "D"), 6, "gross total is 158.2499; the lines give -138.2501"),
        (changed(3, "sequence_number", "4"), 3, "numbered 4, not 3"),
        (changed(3, "record_type", "XYZ"), 3, '"XYZ", at column 11'),
        (changed(5, "period_end", "2025-02-30"), 5, "a real date"),
        (changed(6, "avi_count", "2"), 6, "counts 2 AVI records; the file has 1"),
        (changed(6, "transaction_count", "5"), 6, "counts 5 transactions"),
        (changed(6, "adjustment_sign", "C"), 6, "adjustment total is 2.5000"),
        (changed(1, "currency", "   "), 1, "currency"),
        (SOUND[:500], 2, "cut short"),
        (b"\r\n".join(SOUND.splitlines()[:-1]), 5, "no trailer"),
        (b"\r\n".join(SOUND.splitlines()[1:]), 1, "begins with"),
        (SOUND + SOUND, 7, "goes on after its trailer"),
        (b"", 1, "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_names_its_line_and_cause(data, line, words):
    with pytest.raises(Fault, match=words) as refusal:
        read(data)
    assert refusal.value.line == line


def test_only_an_odd_hash_total_is_a_warning():
    assert read(changed(6, "transaction_count", "6"))[0].warnings == []
    assert [each.field for each in read(changed(6, "hash_total", "1"))[0].warnings] == [
        "hash_total"
    ]


@pytest.mark.parametrize(
    "odd",
    [{"tax": Decimal(-1)}, {"tax": Decimal("0.00001")}, {"iswc": "T" * 12}, {"venue": "a\nb"}],
)
def test_the_writer_refuses_what_it_would_change(odd):
    with pytest.raises(DoesNotFit):
        a_statement(paid("1", **odd))


def test_the_command_checks_and_converts_it(tmp_path, capsys):
    (path := tmp_path / "a.txt").write_bytes(SOUND)
    assert main(["check", str(path), "--format", "json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["records"], report["totals"]["net"], report["totals"]["adjustments"]) == (
        4,
        "158.2499",
        "-2.5000",
    )
    for form in ("csv", "json", "xlsx"):
        assert main(["convert", str(path), "--to", form, "-o", str(tmp_path)]) == 0
    rows = csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines())
    assert [row["net_amount"] for row in rows] == ["148.2500", "-0.0001", "10.0000", ""]
    assert (
        json.loads((tmp_path / "a.json").read_text())["records"][3]["adjustment_amount"]
        == "-2.5000"
    )
    path.write_bytes(SOUND[:-200])
    assert main(["check", str(path)]) == main(["convert", str(path), "--to", "csv"]) == 1
    assert "a.txt:5: " in capsys.readouterr().err
