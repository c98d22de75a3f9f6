"""A work as one recipient is sent it. What is given is left as it is: other recipients share it."""

from collections.abc import Mapping
from typing import TypeVar

from ingest.formats.cwr.versions import V21, Version
from works.domain.compiled import copied
from works.domain.work import (
    CrossReference,
    Publisher,
    PublisherLink,
    Remark,
    TerritoryShare,
    Work,
)

Citing = TypeVar("Citing", Publisher, PublisherLink, TerritoryShare)


def agreements_cited_by(work: Work) -> set[str]:
    """By the publisher's own numbers."""
    numbers = {each.submitter_agreement_number for each in work.publishers}
    numbers.update(each.submitter_agreement_number for w in work.writers for each in w.publishers)
    numbers.update(t.submitter_agreement_number for p in work.publishers for t in p.territories)
    return numbers - {""}


def with_agreement_numbers(work: Work, numbers: Mapping[str, str]) -> Work:
    """`numbers` are the society's, by the publisher's."""

    def numbered(citing: Citing) -> Citing:
        number = numbers.get(citing.submitter_agreement_number)
        return copied(citing, society_agreement_number=number) if number else citing

    publishers = [
        copied(numbered(each), territories=[numbered(t) for t in each.territories])
        for each in work.publishers
    ]
    writers = [
        copied(w, publishers=[numbered(each) for each in w.publishers]) for w in work.writers
    ]
    return copied(work, publishers=publishers, writers=writers)


def with_work_number(work: Work, society_code: str, number: str, version: Version) -> Work:
    """CWR 2.1 has no XRF, and gives a society's number in ARI."""
    if version is V21:
        if any((r.society_code, r.work_number) == (society_code, number) for r in work.remarks):
            return work
        remark = Remark(society_code=society_code, type_of_right="ALL", work_number=number)
        return copied(work, remarks=[*work.remarks, remark])
    cited = CrossReference(
        organisation_code=society_code, identifier=number, identifier_type="W", validity="Y"
    )
    others = [each for each in work.cross_references if each != cited]
    return copied(work, cross_references=[*others, cited])


def with_nothing_claimed(work: Work) -> Work:
    """CWR 2.x has no retraction. A REV in which the submitter controls nobody stands for one."""
    owners = [each for each in work.publishers if any(each.shares)]
    publishers = [
        Publisher(
            controlled=False,
            publisher_sequence=sequence,
            name=each.name,
            party_number=each.party_number,
            ipi_name_number=each.ipi_name_number,
            pr_society=each.pr_society,
            mr_society=each.mr_society,
            sr_society=each.sr_society,
            pr_share=each.pr_share,
            mr_share=each.mr_share,
            sr_share=each.sr_share,
        )
        for sequence, each in enumerate(owners, 1)
    ]
    writers = [copied(w, controlled=False, territories=[], publishers=[]) for w in work.writers]
    return copied(work, publishers=publishers, writers=writers)
