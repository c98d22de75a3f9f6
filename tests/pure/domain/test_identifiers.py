import pytest
from stdnum import isan
from stdnum.iso7064 import mod_37_36

from works.domain import identifiers as ids
from works.domain.shares import as_percent, nearly
from works.domain.societies import find_society

# Check digits for the stem 123456789, whose weighted sums are 285 and 210.
VALID = [
    (ids.is_iswc, "T1234567894"),
    (ids.is_ipi_name_number, "12345678993"),
    (ids.is_ipi_base_number, "I-123456789-3"),
    (ids.is_ean, "2001234567893"),
]


@pytest.mark.parametrize(("is_valid", "number"), VALID)
class TestCheckDigits:
    def test_only_the_right_one_passes(self, is_valid, number):
        assert [d for d in "0123456789" if is_valid(number[:-1] + d)] == [number[-1]]

    def test_swapped_digits_fail(self, is_valid, number):
        assert not is_valid(number.replace("45", "54"))

    def test_other_shapes_fail(self, is_valid, number):
        others = ["", number[:-1], number + "0", number + "\n", number.replace("4", "٤", 1)]

        assert not any(map(is_valid, others))


def test_an_ipi_remainder_of_100_is_written_00():
    assert ids.ipi_name_number_from("910000010") == "91000001000"


def test_an_isrc_is_judged_by_its_shape_alone():
    assert ids.is_isrc("QZ9AB2400001")
    assert not any(map(ids.is_isrc, ["QZ-9AB-24-00001", "1Z9AB2400001", "QZ9AB24000A1"]))


def test_a_visan_needs_both_check_characters_or_no_version():
    root, episode, first, version, second = isan.split(
        isan.validate("00000ABC1234000100000007", add_check_digits=True)
    )

    assert ids.is_isan(root, episode, first, version, second)
    assert ids.is_isan(root, episode, first, "", "")
    assert not ids.is_isan(root, episode, first, version, "")
    assert not ids.is_isan(root, "0002", first, "", "")


def test_an_eidr_needs_its_check_character():
    root = "0123456789ABCDEF0123"
    check = mod_37_36.calc_check_digit(root)

    assert ids.is_eidr(root, check)
    assert not ids.is_eidr(root[::-1], check)


def test_an_iswc_is_printed_as_people_write_it():
    assert (ids.printed_iswc("T1234567894"), ids.printed_iswc("")) == ("T-123.456.789-4", "")


def test_a_society_is_found_by_code_or_name():
    assert {find_society(text).code for text in ("052", "52", " prs ")} == {"052"}
    assert find_society("NOBODY") is None


def test_shares_are_shown_exactly_and_may_be_out_by_six_hundredths():
    assert [as_percent(share) for share in (10000, 3333, 5, 1250)] == [
        "100%",
        "33.33%",
        "0.05%",
        "12.50%",
    ]
    assert [nearly(total, 10000) for total in (9993, 9994, 10006, 10007)] == [
        False,
        True,
        True,
        False,
    ]
