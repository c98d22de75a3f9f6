"""Where most goes wrong: by edit, and by publisher."""

from collections import Counter
from typing import NamedTuple, TypeVar

from django.utils.translation import ngettext

from cwrportal.staff.figures import codes_of, count_of, listed, transactions
from cwrportal.web.display.codes import glossed
from ingest.edits.catalogue import EDITS, EDITS_30
from ingest.review.policies import settable_edits
from ingest.uploads.intake import Intake
from works.domain.statuses import Status
from works.local import writing
from works.tenants.models import Account, Society

MOST = 6
T = TypeVar("T", int, str)


class Rank(NamedTuple):
    name: str
    note: str
    number: int
    url: str


def _first(counts: Counter[T]) -> list[tuple[T, int]]:
    return sorted((+counts).items(), key=lambda each: (-each[1], each[0]))[:MOST]


def rules_of(society: Society) -> dict[str, str]:
    """In plain words, by `Edit.key`, with those that the society wrote."""
    rules = {edit.key: edit.rule for edit in (*EDITS.values(), *EDITS_30.values())}
    for edit in settable_edits(society).values():
        if edit.added:
            rules |= dict.fromkeys((edit.id, edit.added.check_30().edit.key), edit.rule)
    return rules


def most_failed_edits(intake: Intake, society: Society, period: str) -> list[Rank]:
    rules = rules_of(society)
    return [
        Rank(
            edit,
            glossed(rules.get(edit, "")),
            n,
            listed("admin:failed_edit", edit=edit, period=period),
        )
        for edit, n in _first(intake.failed_edits)
    ]


def most_rejected_publishers(intake: Intake) -> list[Rank]:
    rejected = Counter(
        {pk: count_of(Status.REJECTED, each) for pk, each in intake.by_account.items()}
    )
    first = _first(rejected)
    accounts = Account.objects.select_related("publisher").in_bulk(dict(first))
    ranks = []
    for pk, number in first:
        sent = intake.by_account[pk].total()
        url = transactions(since=intake.since, publisher=pk, status=codes_of(Status.REJECTED))
        if 100 * number >= sent:
            percent = round(100 * number / sent)
            note = ngettext(
                "%(percent)s%% of its %(count)s transaction",
                "%(percent)s%% of its %(count)s transactions",
                sent,
            ) % {"count": writing.number(sent), "percent": percent}
        else:
            note = ngettext(
                "Under 1%% of its %(count)s transaction",
                "Under 1%% of its %(count)s transactions",
                sent,
            ) % {"count": writing.number(sent)}
        ranks.append(Rank(str(accounts[pk]), note, number, url))
    return ranks
