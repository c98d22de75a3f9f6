import json
from itertools import permutations

import pytest

from benchmarks.matching import Registry, measure
from ingest.formats.cwr.to_domain import to_work
from tests.builders import a_work, inspected
from tests.pure.domain.claims import work, writer
from works.domain.candidates import CROWD, Index
from works.domain.matching import Candidate, Likeness, Profile, Reason, cited_numbers, match
from works.domain.names import Identity
from works.domain.sameness import identify
from works.domain.work import Title

FENNEL, SORREL, TANSY, UNKNOWN = writer("FENNEL"), writer("SORREL"), writer("TANSY"), writer("")
ISWC, OTHER_ISWC = "T0345246801", "T9151204125"


def outcome(first, second):
    """Through the keys, and the same whichever came first."""
    results = set()
    for one, other in ((first, second), (second, first)):
        registry = Registry()
        registry.add(one)
        found = registry.find(other)
        results.add(
            found.reason if found.work_id == 0 else (found.doubts and found.doubts[0][1]) or None
        )
    (result,) = results
    return result


@pytest.mark.parametrize(
    ("one", "other", "wanted"),
    [
        ("DON'T STOP, JOSÉ!", "dont stop jose", Reason.TITLE_AND_WRITERS),
        ("MOON LIGHT", "MOONLIGHT", Reason.TITLE_AND_WRITERS),
        ("THE ROAD", "ROAD", Reason.TITLE_AND_WRITERS),
        ("THE ROAD", "ROAD, THE", Reason.TITLE_AND_WRITERS),
        ("L'AMOUR", "AMOUR", Reason.TITLE_AND_WRITERS),
        ("A LONE", "ALONE", Reason.TITLE_AND_WRITERS),
        ("LOVE (AGAIN)", "LOVE AGAIN", Reason.TITLE_AND_WRITERS),
        ("Калинка", "KALINKA", Reason.TITLE_AND_WRITERS),
        ("???", "???", Reason.TITLE_AND_WRITERS),
        ("THE WALTZ", "A WALTZ", Likeness.CLOSE_TITLE),
        ("PAPER LANTERNS", "PAPER LANTERN", Likeness.CLOSE_TITLE),
        ("PAPER LANTERNS", "TAPER LANTERNS", Likeness.CLOSE_TITLE),
        ("NIGHT AND DAY", "DAY & NIGHT", Likeness.CLOSE_TITLE),
        ("HOME", "HOME (LIVE)", Likeness.CLOSE_TITLE),
        ("?!", "!?", Likeness.CLOSE_TITLE),
        ("LANTERNS ON THE RIVERBANK", "LANTERNS ON THE RIVERTANG", None),
        ("LANTERNS ON THE RIVERBANKS", "LANTERNS ON THE RIVERTANGS", Likeness.CLOSE_TITLE),
        ("LANTERNS ON THE RIVERBANKS", "LANTERNS ON THE RIVERTONGS", None),
        ("DIE YOUNG", "YOUNG", None),
        ("SYMPHONY NO 1", "SYMPHONY NO 2", None),
        ("NOCTURNE II", "NOCTURNE III", None),
        ("LOVE", "LIVE", None),
        ("???", "!!!", None),
    ],
)
def test_titles_by_the_same_writer(one, other, wanted):
    assert outcome(work(FENNEL, title=one), work(FENNEL, title=other)) == wanted


def test_a_title_in_its_own_script_is_a_title():
    native = [Title(title="紙の灯籠", native=True)]
    one, other = (work(FENNEL, title=each, other_titles=native) for each in ("KAMI", "LANTERNS"))
    assert outcome(one, other) == Reason.TITLE_AND_WRITERS


def test_another_title_is_in_the_works_language_unless_it_names_its_own():
    def german(**language):
        titles = [Title(title="DIE NACHT", **language)]
        return work(FENNEL, language_code="DE", other_titles=titles)

    assert outcome(german(), work(FENNEL, title="NACHT")) == Reason.TITLE_AND_WRITERS
    assert outcome(german(language_code="EN"), work(FENNEL, title="NACHT")) is None


def old(name):
    return writer(name, pr_society="000")


@pytest.mark.parametrize(
    ("one", "other", "wanted"),
    [
        ([FENNEL, SORREL], [SORREL, FENNEL], Reason.TITLE_AND_WRITERS),
        ([FENNEL], [writer("Fénnel", ipi_name_number="")], Reason.TITLE_AND_WRITERS),
        ([FENNEL], [writer("DILL", ipi_name_number=FENNEL.ipi_name_number)], Reason.TITLE_AND_WRITERS),
        ([writer("A", ipi_base_number="I")], [writer("B", ipi_base_number="I")], Reason.TITLE_AND_WRITERS),
        ([writer("A", ipi_base_number="I")], [writer("A", ipi_name_number="")], Reason.TITLE_AND_WRITERS),
        ([FENNEL, FENNEL], [FENNEL], Reason.TITLE_AND_WRITERS),  # In two roles.
        ([FENNEL, SORREL], [FENNEL, UNKNOWN], Reason.TITLE_AND_WRITERS),
        ([FENNEL, old("LUTE")], [FENNEL, writer("LUTE")], Reason.TITLE_AND_WRITERS),
        ([FENNEL, old("LUTE")], [FENNEL], Reason.TITLE_AND_WRITERS),
        ([FENNEL, SORREL, TANSY], [FENNEL, UNKNOWN], Likeness.SOME_WRITERS),
        ([FENNEL, SORREL], [FENNEL, TANSY], Likeness.SOME_WRITERS),
        ([FENNEL, SORREL], [FENNEL, writer("TRADITIONAL")], Likeness.SOME_WRITERS),
        ([FENNEL, old("LUTE")], [FENNEL, old("VIOL")], Likeness.SOME_WRITERS),
        ([FENNEL], [writer("FENNEL", ipi_name_number=SORREL.ipi_name_number)], None),
        ([FENNEL, UNKNOWN], [SORREL, UNKNOWN], None),
        ([writer("TRADITIONAL")], [writer("TRADITIONAL")], None),
        ([old("LUTE"), FENNEL], [old("LUTE"), SORREL], None),
    ],
)  # fmt: skip
def test_writers_of_the_same_title(one, other, wanted):
    assert outcome(work(*one), work(*other)) == wanted


@pytest.mark.parametrize(
    ("other", "wanted"),
    [
        (work(FENNEL, title="ELSEWHERE", iswc=ISWC), Reason.ISWC),
        (work(SORREL, iswc=ISWC), Reason.ISWC),
        (work(SORREL, title="ELSEWHERE", iswc=ISWC), Likeness.IDENTIFIER_ONLY),
        (work(FENNEL), Reason.TITLE_AND_WRITERS),
        (work(FENNEL, iswc=OTHER_ISWC), Likeness.OTHER_ISWC),
        (work(FENNEL, version_type="MOD"), Likeness.OTHER_DERIVATION),
        (work(FENNEL, excerpt_type="MOV"), Likeness.OTHER_DERIVATION),
        (work(FENNEL, composite_type="MED"), Likeness.OTHER_DERIVATION),
    ],
)
def test_identifiers_and_derivations(other, wanted):
    assert outcome(work(FENNEL, iswc=ISWC), other) == wanted


def test_a_writer_is_paired_by_number_so_that_a_namesake_keeps_the_bare_name():
    namesakes = [writer("DILL", ipi_name_number=each.ipi_name_number) for each in (FENNEL, SORREL)]
    for writers in permutations([FENNEL, writer("DILL", ipi_name_number="")]):
        assert outcome(work(*namesakes), work(*writers)) == Reason.TITLE_AND_WRITERS


@pytest.mark.parametrize(
    ("other", "score"),
    [
        (work(FENNEL, SORREL, iswc=OTHER_ISWC), 75),
        (work(FENNEL, SORREL, title="PAPER LANTERN"), 70),
        (work(FENNEL, SORREL, TANSY), 59),
        (work(FENNEL, TANSY), 54),
        (work(FENNEL, SORREL, version_type="MOD"), 35),
        (work(TANSY, title="ELSEWHERE", iswc=ISWC), 20),
    ],
)
def test_a_possible_duplicate_has_the_score_that_the_manual_gives(other, score):
    known = Candidate(1, [Profile.of(work(FENNEL, SORREL, iswc=ISWC))])
    assert [each.score for each in match(Profile.of(other), [known]).doubts] == [score]


def test_rule_three_met_by_several_works_joins_none():
    profile = Profile.of(work(FENNEL))
    found = match(profile, [Candidate(1, [profile]), Candidate(2, [profile])])
    assert (found.work_id, [each.likeness for each in found.doubts]) == (
        None,
        [Likeness.SEVERAL] * 2,
    )


def test_a_work_answers_to_all_its_claims():
    claims = [Profile.of(work(FENNEL, title="FIRST")), Profile.of(work(FENNEL, SORREL))]
    stated = Profile.of(work(FENNEL, SORREL, title="FIRST"))
    assert match(stated, [Candidate(1, claims)]).work_id == 1


def test_one_claim_of_the_same_derivation_is_enough():
    original, version = Profile.of(work(FENNEL)), Profile.of(work(FENNEL, version_type="MOD"))
    assert match(original, [Candidate(1, [version, original])]).work_id == 1


def test_a_possible_duplicate_is_scored_by_the_likest_claim():
    claims = [Profile.of(work(FENNEL, TANSY)), Profile.of(work(FENNEL, SORREL, TANSY))]
    (doubt,) = match(Profile.of(work(FENNEL, SORREL)), [Candidate(1, claims)]).doubts
    assert doubt.score == 59


def test_only_the_societys_own_work_numbers_are_cited():
    draft = a_work()
    for code in ("052", "035"):
        draft = draft.add("ARI", society_code=code, work_number=f"A{code}")
    for code in ("052", "035"):
        draft = draft.add("XRF", organisation_code=code, identifier=f"X{code}")
    assert cited_numbers(to_work(inspected(draft).transaction), "052") == ["X052", "A052"]


def test_a_bare_name_does_not_tie_two_namesakes_together():
    parties = [Identity("DILL", "", "1"), Identity("DILL"), Identity("DILL", "", "2")]
    assert len(set(identify(parties).values())) == 3
    assert len(set(identify(parties[:2]).values())) == 1


def test_two_names_with_one_ipi_name_number_are_one_party():
    assert set(identify([Identity("DILL", "", "1"), Identity("TANSY", "", "1")]).values()) == {0}


def test_a_profile_survives_json():
    profile = Profile.of(work(FENNEL, old("LUTE"), UNKNOWN, iswc=ISWC))
    assert Profile.from_plain(json.loads(json.dumps(profile))) == profile


@pytest.mark.parametrize(
    "numbered",
    [
        lambda name: work(writer(name), title="LOVE"),
        lambda name: work(FENNEL, writer(name), title="LOVE"),
        lambda name: work(FENNEL, title=f"LIBRARY MUSIC FOR {name}"),
    ],
    ids=["one title", "one title and one writer", "one writer"],
)
def test_a_crowd_makes_no_more_comparisons(numbered):
    registry = Registry()
    names = [
        "".join(chr(65 + int(d)) * (n + 1) for n, d in enumerate(f"{k:03d}")) for k in range(1000)
    ]
    for name in names:
        registry.add(numbered(name))
    assert registry.find(numbered(names[-1])).work_id == len(names) - 1
    assert registry.most_compared <= 3 * CROWD


def test_no_key_holds_more_than_a_crowd_and_a_spare_one_is_used_only_past_that():
    index = Index(1)
    keys = index.keys_of(Profile.of(work(FENNEL, SORREL)))
    for claim in range(3 * CROWD):
        index.add(claim, keys)
    assert {frozenset(index.claims[key]) for key in keys.stored} == {frozenset(range(CROWD))}
    assert [index.claims[key] for key in keys.spare] == [set(range(CROWD, 2 * CROWD))]


def test_the_synthetic_set_has_no_false_merge_and_few_misses():
    score = measure(2000)
    assert score.precision == 1
    assert score.recall_of_one_change >= 0.99
    assert score.recall() >= 0.97
