"""What staff decide about edit failures and agreements, and what publishers reply."""

from collections import defaultdict
from datetime import datetime

from django.db.models import Count
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django_stubs_ext import StrOrPromise

from ingest.delivery.notifying import notify
from ingest.delivery.sources.untold import AT_A_TIME, some_of, telling, untold
from ingest.review.models import Action, EditFailure
from works.agreements.models import AgreementVersion, Approval
from works.local import writing
from works.tenants.models import Account

_WORDINGS: dict[
    str, tuple[str, StrOrPromise, str]
] = {  # The kind, the title and the page for several.
    Action.Kind.WAIVE: (
        "review.decided",
        gettext_lazy("%(society)s waived %(what)s"),
        "portal:fix_decided",
    ),
    Action.Kind.REJECT: (
        "review.decided",
        gettext_lazy("%(society)s rejected %(what)s"),
        "portal:fix_decided",
    ),
    Action.Kind.ASK: (
        "review.asked",
        gettext_lazy("%(society)s asks about %(what)s"),
        "portal:fix",
    ),
    Action.Kind.REPLY: (
        "review.replied",
        gettext_lazy("%(publisher)s replied about %(what)s"),
        "admin:ingest_editfailure_changelist",
    ),
}


def tell_of_review(at: datetime) -> None:
    for pk in untold(Action.objects.all()):
        with telling(Action.objects.filter(pk=pk)) as taken:
            for action in taken:
                if action.kind in _WORDINGS:
                    _tell_of_action(action, at)


def _tell_of_action(action: Action, at: datetime) -> None:
    """One decision may be about several publishers, and each hears only of its own failures."""
    kind, title, page = _WORDINGS[action.kind]
    is_reply = action.kind == Action.Kind.REPLY
    failures = EditFailure.objects.filter(links__action=action)
    totals = dict(failures.values_list("account").annotate(total=Count("pk")).order_by())
    for account in Account.objects.filter(pk__in=totals).select_related("society", "publisher"):
        total, own = totals[account.pk], failures.filter(account=account).order_by("pk")
        ids = list(own.values_list("pk", flat=True)[:AT_A_TIME])
        what = ngettext("%(count)s edit failure", "%(count)s edit failures", total)
        what, link = what % {"count": writing.number(total)}, reverse(page)
        if total == 1:
            failure = EditFailure.objects.get(pk=ids[0])
            what = _("the failure of %(edit)s in “%(title)s”") % {
                "edit": failure.edit,
                "title": failure.title or failure.number,
            }
            route = "admin:ingest_editfailure_change" if is_reply else "portal:failure"
            link = reverse(route, args=ids)
        elif is_reply:
            link += f"?state={EditFailure.State.ANSWERED}"
        notify(
            account.society_id if is_reply else account.publisher_id,
            kind,
            key=f"{action.pk} {account.pk}",
            title=title
            % {"society": account.society, "publisher": account.publisher, "what": what},
            text=action.text,
            link=link,
            data=codes_of(account) | {"action": action.kind, "total": total, "edit_failures": ids},
            at=at,
        )


def codes_of(account: Account) -> dict[str, object]:
    return {"society": account.society.code, "publisher": account.publisher.code}


def tell_of_agreements(at: datetime) -> None:
    """Those that staff decided. One approved by the society's setting is in its ACK."""
    if not untold(AgreementVersion.objects.all()):
        return
    with telling(AgreementVersion.objects.select_related("agreement")) as versions:
        alike = defaultdict(list)
        for each in versions:
            alike[each.agreement.account_id, each.approval, each.note].append(each)
        for (account_id, approval, note), found in alike.items():
            account = Account.objects.select_related("society", "publisher").get(pk=account_id)
            ids = [each.agreement_id for each in found]
            what = _("agreement %(number)s") % {"number": found[0].agreement}
            link = reverse("portal:agreement", args=ids[:1])
            if len(found) > 1:
                what = ngettext("%(count)s agreement", "%(count)s agreements", len(ids))
                what, link = (
                    what % {"count": writing.number(len(ids))},
                    reverse("portal:agreements"),
                )
                note = f"{some_of((str(each.agreement) for each in found), len(ids))}.\n{note}"
            is_refused = approval == Approval.REFUSED
            title = (
                _("%(society)s refused %(what)s")
                if is_refused
                else _("%(society)s approved %(what)s")
            )
            notify(
                account.publisher_id,
                "agreement.decided",
                key=str(found[0].pk),
                title=title % {"society": account.society, "what": what},
                text=note.strip(),
                link=link,
                data=codes_of(account) | {"approval": approval, "agreements": ids},
                at=at,
            )
