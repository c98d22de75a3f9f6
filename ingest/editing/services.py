"""One work in the editor: what the edits make of it, and saving it once they find no fault."""

from collections.abc import Iterable, Iterator
from copy import deepcopy
from datetime import date, datetime
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ingest.convert.fitting import fit
from ingest.edits.findings import TR, WARNING
from ingest.edits.policy import Policy
from ingest.edits.typed import Problem, problems_of
from ingest.formats.cwr.versions import V21, V22, Version
from ingest.review.policies import policy_of
from ingest.sending.addressing import agreements_cited_by, with_agreement_numbers
from ingest.sending.models import Recipient
from works.agreements.models import Agreement
from works.catalogue.completing import preview_works
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import CatalogueAgreement, CatalogueWork
from works.catalogue.services import require_editor, save_work
from works.domain.agreement import SPECIFIC_TYPES
from works.domain.chains import numbers_cited
from works.domain.contributions import with_contributions
from works.domain.work import CitedAgreement, Work
from works.tenants.errors import Invalid
from works.tenants.models import Membership


class Review(NamedTuple):
    work: Work  # As it would be stored.
    faults: list[Problem]  # Any society would reject something, so it cannot be saved.
    advice: list[Problem]  # Warnings, and what only the chosen recipient demands.


def standard_problems(work: Work) -> list[Problem]:
    """In either version, since it is not yet known which the work will be sent in."""
    problems = problems_of(work)
    said = {(each.path, each.message) for each in problems}
    return problems + [p for p in problems_of(work, version=V21) if (p.path, p.message) not in said]


def is_a_fault(problem: Problem) -> bool:
    return bool(problem.edit) or problem.severity is not WARNING


def review_work(
    *, work: Work, publisher_id: int, on: date, recipient: Recipient | None = None
) -> Review:
    (completed,) = preview_works(publisher_id=publisher_id, works=[deepcopy(work)], on=on)
    _number_links(completed)
    judged = _with_ownership(completed)
    found = [*standard_problems(judged), *_of_citations(completed)]
    faults = list(filter(is_a_fault, found))
    advice = [each for each in found if each not in faults]
    if recipient:
        advice += [each for each in _for_recipient(judged, recipient) if each not in found]
    return Review(completed, faults, advice)


@transaction.atomic
def accept_work(*, work: Work, revises: int | None, by: Membership, at: datetime) -> CatalogueWork:
    """As `save_work`, for a work without faults. Invalid names them by their paths."""
    require_editor(by)
    lock_catalogue(by.tenant_id)  # So that what is reviewed is what is stored.
    review = review_work(work=work, publisher_id=by.tenant_id, on=timezone.localdate(at))
    if review.faults:
        raise Invalid(**{each.path: each.message for each in review.faults})
    work = deepcopy(work) if work.chains_are_derived else review.work
    return save_work(work=work, revises=revises, by=by, at=at)


def to_be_derived(work: Work) -> Work:
    """A work whose chains are stated, with the writers' contributions that its shares imply."""
    work = with_contributions(_with_ownership(work))
    cited = sorted(_specific_among(numbers_cited(work)))
    work.cited_agreements = [CitedAgreement(submitter_agreement_number=each) for each in cited]
    return work


def _specific_among(numbers: Iterable[str]) -> set[str]:
    rows = CatalogueAgreement.objects.filter(agreement_type__in=SPECIFIC_TYPES, number__in=numbers)
    return set(rows.values_list("number", flat=True))


def _with_ownership(work: Work) -> Work:
    """CWR 3.0 states none, so such a work is taken as it would go out in 2.2."""
    return work if work.states_ownership else fit(work, V22).work


def _number_links(work: Work) -> None:
    """A publisher that is new has only now been given its number."""
    numbers = {(p.publisher_sequence, p.name): p.party_number for p in work.publishers}
    for link in (link for each in work.writers if each.controlled for link in each.publishers):
        cited = link.publisher_sequence, link.publisher_name
        link.publisher_party_number = link.publisher_party_number or numbers.get(cited, "")


def _of_citations(work: Work) -> Iterator[Problem]:
    cited = [each.submitter_agreement_number for each in work.cited_agreements]
    if not (cited and work.chains_are_derived):
        return
    known, used = _specific_among(cited), agreements_cited_by(work)
    for n, number in enumerate(cited):
        path = f"cited_agreements.{n}.submitter_agreement_number"
        if number not in known:
            message = _(
                "You have no agreement %(number)s for listed works. Choose one, or remove it."
            ) % {"number": number}
            yield Problem(path, "", TR, message)
        elif number not in used:
            message = _(
                "Agreement %(number)s gives you nothing in this work: it is not in force today, "
                "or its assignor has no part in the work."
            ) % {"number": number}
            yield Problem(path, "", WARNING, message)


def _for_recipient(work: Work, recipient: Recipient) -> list[Problem]:
    cited, account = agreements_cited_by(work), recipient.account
    own = CatalogueAgreement.objects.filter(number__in=cited)
    numbers = {row.number: row.society_numbers.get(recipient.code, "") for row in own}
    if account:
        filed = Agreement.objects.filter(account=account, submitter_number__in=cited)
        numbers |= {each.submitter_number: each.given_number for each in filed if each.given_number}
    policy = policy_of(account.society) if account else Policy(recipient.code)
    version = V21 if Version(recipient.version) is V21 else V22
    return problems_of(with_agreement_numbers(work, numbers), version=version, policy=policy)
