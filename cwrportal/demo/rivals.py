"""Other publishers' statements of the same works: some fit, some conflict, some are misspelt."""

from collections.abc import Sequence
from dataclasses import replace

from cwrportal.demo.catalogue import GERMANY, Company, a_chain, a_publisher, a_writer, collecting
from works.domain.shares import WHOLE, Share
from works.domain.work import Work


def _claim(work: Work, company: Company, ours: dict[int, Share]) -> Work:
    """`ours` are the writers that the company publishes, by their place, with their shares."""
    society = work.publishers[0].pr_society
    others = [place for place in range(len(work.writers)) if place not in ours]
    left = WHOLE - sum(ours.values())
    theirs = {place: left // len(others) for place in others}
    publishers = a_chain(company, tuple(ours.values()), society, has_sub_publisher=False)
    if theirs:
        first = Company(int(work.publishers[0].party_number[1:]), "", work.publishers[0].name)
        publishers.append(
            a_publisher(first, tuple(theirs.values()), society, sequence=2, controlled=False)
        )
    writers = [
        a_writer(
            int(w.party_number[1:]),
            w.designation,
            (ours | theirs)[place],
            society,
            company if place in ours else None,
        )
        for place, w in enumerate(work.writers)
    ]
    number = f"{company.code}9{work.submitter_work_number[-4:]}"
    return replace(
        work,
        submitter_work_number=number,
        publishers=publishers,
        writers=writers,
        recordings=[],
        performers=[],
        recorded_indicator="U",
    )


def _in_germany(work: Work, company: Company) -> Work:
    """As a sub-publisher that the original publisher does not list."""
    claim = _claim(work, company, {0: WHOLE})
    original = replace(work.publishers[0], territories=[])
    sub = a_publisher(company, (), original.pr_society)
    sub.publisher_type, sub.agreement_type = "SE", "PG"
    sub.territories = [collecting(GERMANY, original)]
    return replace(claim, publishers=[original, sub], writers=work.writers)


def _misspelt(work: Work) -> Work:
    title = work.title[:3] + work.title[4:]
    return replace(work, title=title, iswc="", other_titles=[])


def rival_works(
    works: Sequence[Work], one: Company, other: Company
) -> tuple[list[Work], list[Work]]:
    """What each of two companies says of a third one's works."""
    solo = [w for w in works if len(w.writers) == len(w.publishers) == 1]
    shared = [w for w in works if [each.controlled for each in w.writers] == [True, False]]
    return (
        [
            *(_claim(work, one, {0: WHOLE}) for work in solo[:3]),
            *(_claim(work, one, {1: 6000}) for work in shared[:2]),
            _misspelt(_claim(shared[2], one, {1: 2500})),
        ],
        [
            _in_germany(solo[3], other),
            _claim(solo[0], other, {0: WHOLE}),
            _claim(shared[3], other, {1: 8000}),
            *(_claim(work, other, {1: 2 * work.writers[1].pr_share}) for work in shared[4:6]),
            *(_misspelt(_claim(work, other, {0: WHOLE})) for work in solo[4:6]),
        ],
    )
