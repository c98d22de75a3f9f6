from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from works.catalogue.models import CatalogueWork
from works.catalogue.models.entries import PublishersOwn
from works.db.rows import optional_text
from works.domain.codes import code_table, spelt_out
from works.domain.societies import society_name


class Outcome(models.TextChoices):
    """What a status comes to, in any version of CWR."""

    REGISTERED = "registered", gettext_lazy("Registered")
    PENDING = "pending", gettext_lazy("Not final")
    IN_CONFLICT = "in_conflict", gettext_lazy("In conflict")
    REJECTED = "rejected", gettext_lazy("Rejected")
    NO_INTEREST = "no_interest", gettext_lazy("No interest")
    WITHDRAWN = "withdrawn", gettext_lazy("Withdrawn")
    TRANSFERRED = "transferred", gettext_lazy("Transferred")


ENDED = (Outcome.WITHDRAWN, Outcome.TRANSFERRED)
WAITING = models.Q(is_awaited=True) | models.Q(outcome=Outcome.PENDING.value)
OUTCOMES = {
    code: outcome
    for outcome, codes in {
        Outcome.REGISTERED: "AS AC SR CR DU",
        Outcome.PENDING: "RA",
        Outcome.IN_CONFLICT: "CO",
        Outcome.REJECTED: "RJ RC NA WA LD",
        Outcome.NO_INTEREST: "NP",
        Outcome.WITHDRAWN: "DR UN",
    }.items()
    for code in codes.split()
}


def status_label(status: str, is_v30: bool) -> str:
    """AS and AC mean less in CWR 3.0 than before it."""
    before = {} if is_v30 else code_table("transaction_status")
    return before.get(status) or spelt_out("transaction_status_v3", status)


def _waiting(name: str, *order: str) -> models.Index:
    """It ends with the time, so that those long unanswered are picked out without the table."""
    return models.Index(fields=["publisher", *order, "sent_at"], condition=WAITING, name=name)


class Standing(PublishersOwn):
    """Where one work stands with one society, hosted or not, as far as its publisher knows."""

    work = models.ForeignKey(
        CatalogueWork, models.PROTECT, db_index=False, related_name="standings"
    )
    society_code = models.CharField()

    sent_digest = optional_text()  # The work's, when it was last sent.
    sent_at = models.DateTimeField(null=True)  # As in that file's header.
    sent_in = optional_text()  # That file's name.
    is_awaited = models.BooleanField(default=False)  # That file has had no answer.

    status = optional_text()  # The last that the society gave, as its code.
    is_v30 = models.BooleanField(default=False)
    outcome = models.CharField(choices=Outcome, blank=True)
    reason = optional_text()  # The first of the messages.
    messages = models.JSONField(default=list)  # Each an edit's id, or a blank, and a text.
    existing_work = models.JSONField(null=True)  # From an outside society's EXC.
    answered_at = models.DateTimeField(null=True)
    answered_in = optional_text()  # The name of an outside society's file.
    answers_file_of = models.DateTimeField(null=True)  # When the file that it answers was sent.
    # Ids in the `ingest` app, which this one does not know.
    result_id = models.BigIntegerField(null=True)  # A hosted society's transaction.
    import_id = models.BigIntegerField(null=True)  # An outside society's file.
    society_work_number = optional_text()
    is_on_file = models.BooleanField(default=False)  # The society has it, so it takes a REV.
    was_registered = models.BooleanField(default=False)  # Ever: passing validation is not enough.

    CHANGED = ~models.Q(sent_digest=models.F("work__digest")) & ~models.Q(outcome__in=ENDED)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["work", "society_code"], name="one_standing")
        ]
        indexes = [
            models.Index(fields=["publisher", "id"], name="standing_by_age"),
            models.Index(
                fields=["publisher", "society_code", "society_work_number"],
                name="standing_by_society_number",
            ),
            models.Index(fields=["publisher", "outcome", "work"], name="standing_by_outcome"),
            models.Index(
                fields=["publisher", "sent_at"],
                condition=models.Q(is_awaited=True),
                name="standing_awaited",
            ),
            models.Index(fields=["publisher", "society_code", "id"], name="standing_at_by_age"),
            models.Index(fields=["publisher", "outcome", "id"], name="standing_so_by_age"),
            models.Index(
                fields=["publisher", "society_code", "outcome", "work"], name="standing_so_at"
            ),
            models.Index(
                fields=["publisher", "society_code", "outcome", "id"], name="standing_so_at_by_age"
            ),
            _waiting("standing_waits", "work"),
            _waiting("standing_waits_at", "society_code", "work"),
            _waiting("standing_waits_by_age", "id"),
            _waiting("standing_waits_at_by_age", "society_code", "id"),
        ]

    def __str__(self) -> str:
        return f"Work {self.work_id} at {self.society_code}"

    @property
    def society(self) -> str:
        return society_name(self.society_code)

    @property
    def label(self) -> str:
        """Of the last answer."""
        if self.outcome in ENDED and self.status != "UN":
            return str(Outcome(self.outcome).label)
        if self.outcome == Outcome.PENDING and self.result_id:
            return _("Held for staff")
        return status_label(self.status, self.is_v30)

    @property
    def is_changed(self) -> bool:
        """The work is no longer what the society was sent. `CHANGED` asks the database the same."""
        return self.sent_digest != self.work.digest and self.outcome not in ENDED


class IswcOffer(PublishersOwn):
    """An ISWC from outside that could not simply be given to its work. A person decides."""

    class State(models.TextChoices):
        OPEN = "open", gettext_lazy("Open")
        TAKEN = "taken", gettext_lazy("Taken")
        DECLINED = "declined", gettext_lazy("Declined")

    work = models.ForeignKey(CatalogueWork, models.PROTECT, db_index=False, related_name="+")
    iswc = models.CharField()
    doubt = models.CharField()  # Why it was not given, in words.
    source = models.CharField()
    society_code = optional_text()
    offered_at = models.DateTimeField()
    state = models.CharField(choices=State, default=State.OPEN)

    class Meta:
        verbose_name = "offered ISWC"
        constraints = [models.UniqueConstraint(fields=["work", "iswc"], name="one_iswc_offer")]
        indexes = [models.Index(fields=["publisher", "state", "id"], name="iswc_offer_by_state")]

    def __str__(self) -> str:
        return self.iswc
