import pytest

from works.domain.names import Identity, normalised, words

IDA = Identity("FENNEL", "IDA", "00000000199", "I-000000001-9")


def test_words_lose_case_accents_and_punctuation():
    assert words("Don't  Stop, José (r.s.v.p.)") == ["DONT", "STOP", "JOSE", "RSVP"]


def test_titles_are_alike_whatever_their_spacing():
    assert (
        normalised("Paper-Lantérns!") == normalised("PAPERLANTERNS") != normalised("PAPER LANTERN")
    )


def test_titles_without_letters_are_not_all_alike():
    assert normalised("???") != normalised("!!!")


@pytest.mark.parametrize(
    ("other", "could_be"),
    [
        (Identity("YARROW", "IDA", ipi_name_number="00000000199"), True),
        (Identity("YARROW", "IDA", ipi_base_number="I-000000001-9"), True),
        (Identity("FENNEL", "IDA", "00000000297"), True),
        (Identity("FENNEL, IDA"), True),
        (Identity("Fennél", "I."), True),
        (Identity(""), True),
        (Identity("FENNEL", "OTTO"), False),
        (Identity("YARROW", "IDA"), False),
    ],
    ids=str,
)
def test_a_party_may_change_its_name_or_its_number_but_not_both(other, could_be):
    assert IDA.could_be(other) is other.could_be(IDA) is could_be


def test_two_parties_without_numbers_do_not_share_one():
    assert not Identity("FENNEL").could_be(Identity("YARROW"))
