import pytest

from cwrportal.web.display.codes import glossed


@pytest.mark.parametrize(
    "words",
    [
        "One must have role C (composer), A (lyricist) or SR (sub-arranger).",
        "A PR (performing) or an SR (synchronisation) society goes with a PR share.",
        'Its type is "SE" (sub-publisher); only types E (original publisher) and AQ (acquirer) own.',
        "A work with an AR (arranger) needs more.",
    ],
)
def test_a_code_is_given_its_meaning_once(words):
    bare = "".join(part.partition(")")[2] or part for part in words.split(" ("))
    assert (glossed(bare), glossed(words)) == (words, words)


@pytest.mark.parametrize(
    "text",
    ['Title is "PR".', "PR MUSIC and ANN AM own it.", "An acquirer (AQ)", "Indicator is I or E."],
)
def test_names_values_and_other_codes_are_left_alone(text):
    assert glossed(text) == text
