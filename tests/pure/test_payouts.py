from datetime import date

import pytest

from ingest.convert.fitting import fit
from ingest.formats.cwr.to_domain import to_work
from ingest.formats.cwr.versions import V30
from tests.builders import a_work
from tests.builders.checking import inspected
from works.domain.payouts import Rate, rate_for, weights_of
from works.domain.shares import Right

TODAY = date(2026, 7, 1)


def work_of(draft):
    return to_work(inspected(draft).transaction)


def two_writers(first, second, pr=(25, 25), chains=((1,), (2,))):
    draft = a_work().with_publisher(**first).with_publisher("TEASEL", **second)
    for name, share, cited in zip(("FENNEL", "SORREL"), pr, chains, strict=True):
        draft = draft.with_writer(name, pr=share, chains=cited)
    return work_of(draft)


@pytest.mark.parametrize("in_cwr_3", [False, True])
@pytest.mark.parametrize(
    ("work", "performing", "mechanical"),
    [
        pytest.param(
            two_writers({"pr": 40, "mr": 80, "sr": 80}, {"pr": 10, "mr": 20, "sr": 20}, (40, 10)),
            [4000, 1000],
            [8000, 2000],
            id="unequal writers",
        ),
        pytest.param(
            two_writers({"pr": 25, "mr": 70, "sr": 70}, {"pr": 25, "mr": 30, "sr": 30}),
            [2500, 2500],
            [7000, 3000],
            id="another split of the mechanical right",
        ),
        pytest.param(
            two_writers(
                {"pr": "37.5", "mr": 75, "sr": 75},
                {"pr": "12.5", "mr": 25, "sr": 25, "controlled": False},
                chains=((1, 2), (1,)),
            ),
            [1250, 2500],
            [2500, 5000],
            id="a co-publisher of one of them",
        ),
        pytest.param(
            two_writers(
                {"pr": 25, "mr": 50, "sr": 50},
                {"pr": 25, "mr": 50, "sr": 50, "collects": {"2136": (25, 0, 0)}},
            ),
            [2500, 2500],
            [5000, 0],
            id="a chain that claims one right only",
        ),
    ],
)
def test_a_writers_weight_is_their_part_of_what_our_chains_collect(
    work, performing, mechanical, in_cwr_3
):
    work = fit(work, V30).work if in_cwr_3 else work
    assert [weights_of(work, right) for right in (Right.PR, Right.MR)] == [performing, mechanical]


def test_a_writer_whom_we_do_not_control_has_no_weight_even_if_there_is_no_other():
    assert weights_of(work_of(a_work().with_writer(controlled=False)), Right.PR) == [0]


def test_the_rate_is_that_of_the_agreement_for_this_work_and_right_even_if_it_has_none():
    work = work_of(a_work().set("SPU", submitter_agreement_number="SONG"))
    general = Rate("ALL", 5000, False, date(2020, 1, 1))
    mechanical = Rate("DISCS", 8000, False, date(2021, 1, 1), (Right.MR,))
    specific = Rate("SONG", None, True, date(2019, 1, 1))

    def chosen(right, *rates):
        return rate_for(work.writers[0], work, rates, right, TODAY)

    assert chosen(Right.PR, general, mechanical) == general
    assert chosen(Right.MR, general, mechanical) == mechanical
    assert chosen(Right.PR, general, specific) == specific
    assert chosen(Right.PR, general, specific._replace(starts_on=TODAY)).agreement_number == "SONG"
    assert chosen(Right.PR, general, specific._replace(starts_on=date(2026, 7, 2))) == general
    assert chosen(Right.PR, general, Rate("ANOTHER SONG", 9000, True, TODAY)) == general
