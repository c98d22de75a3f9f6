"""Files: one notification for each reply, however many works it answers."""

import logging
from collections import Counter
from datetime import datetime
from typing import Any

from django.conf import settings
from django.db.models import Count, Max
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from ingest.delivery.notifying import notify
from ingest.delivery.sources import forms
from ingest.delivery.sources.untold import telling, untold
from ingest.replies.models import LaterAnswer, Reply
from ingest.replies.selectors import written_replies
from ingest.uploads.models import Submission
from ingest.uploads.selectors import submissions
from works.domain.statuses import Status
from works.local import writing

log = logging.getLogger(__name__)


def tell_of_replies(at: datetime) -> None:
    for pk in untold(written_replies()):
        try:
            _tell_of_reply(pk, at)
        except Exception:  # It stays untold, and holds up no other.
            log.exception("Could not tell of reply %d", pk)


def _tell_of_reply(pk: int, at: datetime) -> None:
    reply = Reply.objects.get(pk=pk)
    sent = submissions().get(pk=reply.submission_id)
    # Storage and a large ACK's rows are read before the transaction.
    contents, is_first = forms.contents_of(reply), reply.run is not None
    counts = reply.counts or (sent.counts if is_first else _later_counts(reply))
    failures = forms.rejections_of(sent) if is_first else []
    link, society = reverse("portal:file", args=[sent.pk]), sent.account.society
    kind, title = (
        "file.answered",
        _("%(society)s answered %(name)s") % {"society": society, "name": sent.name},
    )
    if is_first and sent.is_rejected:
        title = _("%(society)s rejected %(name)s") % {"society": society, "name": sent.name}
    elif not is_first:
        kind, title = (
            "file.answered_later",
            _("%(society)s has more answers to %(name)s") % {"society": society, "name": sent.name},
        )
    if contents.is_about_iswcs:
        kind, title = (
            "iswc.answered",
            _("%(society)s answered about ISWCs for %(name)s")
            % {"society": society, "name": sent.name},
        )
    filled = [forms.reply_form(sent, reply, contents, reverse("portal:reply", args=[pk]))]
    if is_first:
        filled.insert(0, forms.acknowledgement_form(sent, link, failures))
    summary = "\n".join(failures) if sent.is_rejected else _in_words(counts)
    if sent.is_test:
        title, summary = (
            _("%(title)s, in test mode") % {"title": title},
            _("Nothing was registered. As a real file: %(summary)s") % {"summary": summary},
        )
    url = settings.SITE_URL + reverse("api:reply_file", args=[pk])
    described = {"id": pk, "name": reply.name, "size": reply.size, "url": url}
    with telling(Reply.objects.filter(pk=pk)) as taken:
        if not taken:
            return
        notify(
            sent.account.publisher_id,
            kind,
            key=str(pk),
            title=title,
            text="\n".join([summary, _("The reply is %(name)s.") % {"name": reply.name}]).strip(),
            link=link,
            data=_data(sent) | {"counts": counts, "reply": described},
            forms=filled,
            reply=reply,
            at=at,
        )
        if is_first and sent.sent_to_id:  # A society does not see what is sent in test mode.
            _tell_society(sent, f"{sent.pk} {reply.run}", summary, counts, at)


def _tell_society(
    sent: Submission, key: str, summary: str, counts: dict[str, int], at: datetime
) -> None:
    link = reverse("admin:ingest_submission_change", args=[sent.pk])
    notify(
        sent.account.society_id,
        "file.received",
        key=key,
        title=_("%(account)s sent %(name)s") % {"account": sent.account, "name": sent.name},
        text=summary,
        link=link,
        data=_data(sent) | {"counts": counts},
        forms=[forms.sent_form(sent, link)],
        at=at,
    )


def tell_of_failed_files(at: datetime) -> None:
    failed = submissions().filter(state=Submission.State.FAILED)
    if not untold(failed):
        return
    our_fault = _("The fault is this site's, not the file's.")
    again = _("Send it again, and it goes on from where it stopped.")
    in_the_log = _("Whoever runs it will find the cause in its log.")
    with telling(failed) as taken:
        for sent in taken:
            told: dict[str, Any] = {"key": f"{sent.pk} {sent.finished_at}", "data": _data(sent)}
            link = reverse("portal:file", args=[sent.pk])
            notify(
                sent.account.publisher_id,
                "file.failed",
                title=_("%(name)s could not be processed") % {"name": sent.name},
                text=f"{our_fault} {again}",
                link=link,
                forms=[forms.acknowledgement_form(sent, link, [our_fault])],
                at=at,
                **told,
            )
            if sent.sent_to_id:
                notify(
                    sent.sent_to_id,
                    "file.failed",
                    title=_("%(name)s from %(account)s could not be processed")
                    % {"name": sent.name, "account": sent.account},
                    text=f"{our_fault} {in_the_log}",
                    link=reverse("admin:ingest_submission_change", args=[sent.pk]),
                    at=at,
                    **told,
                )


def _data(sent: Submission) -> dict[str, Any]:
    url = settings.SITE_URL + reverse("api:upload", args=[sent.pk])
    return {
        "upload": {
            "id": sent.pk,
            "name": sent.name,
            "url": url,
            "is_rejected": sent.is_rejected,
            "is_test": sent.is_test,
        },
        "society": sent.account.society.code,
        "publisher": sent.account.publisher.code,
    }


def _later_counts(reply: Reply) -> dict[str, int]:
    """The last word on each transaction, as in the file."""
    last = reply.answers.values("result").annotate(last=Max("pk")).values("last")
    answers = LaterAnswer.objects.filter(pk__in=last)
    return dict(answers.values_list("status").annotate(total=Count("pk")).order_by())


def _in_words(counts: dict[str, int]) -> str:
    total = sum(counts.values())
    parts = ", ".join(
        f"{writing.number(n)} {Status(code).label.lower()}"
        for code, n in Counter(counts).most_common()
    )
    words = ngettext(
        "%(count)s transaction: %(parts)s.", "%(count)s transactions: %(parts)s.", total
    )
    return words % {"count": writing.number(total), "parts": parts} if parts else ""
