"""Royalty statements. Only their publisher sees them. Amounts are whole ten-thousandths."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from works.catalogue.models import CatalogueParty, CatalogueWork
from works.catalogue.models.entries import PublishersOwn
from works.db.rows import optional_text
from works.tenants.models import User

LINES_EACH = 2**32


class Statement(PublishersOwn):
    class State(models.TextChoices):
        LOADING = "loading", _("Loading")
        READY = "ready", _("Ready")  # Only then does anything count it.
        REFUSED = "refused", _("Refused")
        REMOVED = "removed", _("Removed")

    name = models.CharField()
    sha256 = models.CharField()
    size = models.BigIntegerField()
    by = models.ForeignKey(User, models.PROTECT, db_index=False, related_name="+")
    received_at = models.DateTimeField()
    state = models.CharField(choices=State, default=State.LOADING)
    problem = models.TextField(blank=True)
    job_id = models.BigIntegerField(null=True)  # The latest, in the `ingest` app.

    digest = optional_text()  # Of what it says, however it was saved.
    society_code = optional_text()
    society_name = optional_text()
    recipient = optional_text()
    currency = optional_text()
    distribution = optional_text()  # The latest code among its lines, such as 2026071.
    month = models.DateField(null=True)  # The first day of that distribution's month.
    line_count = models.BigIntegerField(default=0)
    gross = models.BigIntegerField(default=0)
    commission = models.BigIntegerField(default=0)
    tax = models.BigIntegerField(default=0)
    net = models.BigIntegerField(default=0)
    adjustments = models.BigIntegerField(default=0)
    warnings = models.JSONField(default=list)
    shared_at = models.DateTimeField(null=True)  # When its writers' parts were last worked out.

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["publisher", "digest"],
                condition=models.Q(state="ready"),
                name="each_statement_once",
            )
        ]
        indexes = [models.Index(fields=["publisher", "id"], name="statement_by_age")]

    def __str__(self) -> str:
        return f"{self.society_name}, {self.month:%B %Y}" if self.month else self.name

    @property
    def amount(self) -> int:
        """What is due. Every view of the statement adds up to it."""
        return self.net + self.adjustments

    @property
    def path(self) -> str:
        return f"statements/{self.publisher_id}/{self.pk}"

    @property
    def line_ids(self) -> tuple[int, int]:
        return self.pk * LINES_EACH, (self.pk + 1) * LINES_EACH - 1


class PaidWork(PublishersOwn):
    """A work as statements name it. It outlives them, so that a choice is remembered."""

    class Match(models.TextChoices):
        NUMBER = "number", _("By your work number")
        SOCIETY_NUMBER = "society_number", _("By the society's work number")
        ISWC = "iswc", _("By its ISWC")
        REMEMBERED = "remembered", _("As other lines with its number")
        CHOSEN = "chosen", _("Chosen by hand")
        SET_ASIDE = "set_aside", _("Set aside")

    key = models.CharField()  # Its identifiers or, with none, its title and parties.
    society_code = models.CharField()  # Whose `work_code` it is.
    number = optional_text()  # The publisher's.
    work_code = optional_text()
    iswc = optional_text()
    title = optional_text()
    parties = optional_text()
    work = models.ForeignKey(CatalogueWork, models.PROTECT, null=True, related_name="+")
    match = models.CharField(choices=Match, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["publisher", "key"], name="one_paid_work")]
        indexes = [
            models.Index(fields=["publisher", "work_code"], name="paid_work_by_code"),
            models.Index(fields=["publisher", "iswc"], name="paid_work_by_iswc"),
        ]

    def __str__(self) -> str:
        return self.title or self.work_code or self.iswc or "No title"


class OfAStatement(PublishersOwn):
    statement = models.ForeignKey(Statement, models.PROTECT, db_index=False, related_name="+")
    amount = models.BigIntegerField()  # Net, or adjusted.

    class Meta:
        abstract = True


class Line(OfAStatement):
    """Its id is its statement's times LINES_EACH, plus its number: a statement is one range."""

    paid = models.ForeignKey(PaidWork, models.PROTECT, related_name="+")
    record_type = models.CharField()
    right = models.SmallIntegerField()
    usage = models.CharField()  # The group's code, or else its description.
    territory = models.CharField()
    period = models.CharField()  # YYYYMMYYYYMM.
    description = models.CharField()
    quantity = models.BigIntegerField(null=True)
    gross = models.BigIntegerField()
    commission = models.BigIntegerField()
    tax = models.BigIntegerField()

    def __str__(self) -> str:
        return f"Line {self.number:,}"

    @property
    def number(self) -> int:
        return self.pk % LINES_EACH


class Subtotal(OfAStatement):
    """Of lines with one right, usage, territory or period. A value may have several rows."""

    facet = models.CharField()
    value = models.CharField()
    label = models.CharField()
    lines = models.BigIntegerField()

    class Meta:
        indexes = [models.Index(fields=["statement", "facet"], name="subtotal_by_facet")]

    def __str__(self) -> str:
        return self.label


class WorkTotal(OfAStatement):
    """Of lines with one paid work and right."""

    paid = models.ForeignKey(PaidWork, models.PROTECT, related_name="totals")
    right = models.SmallIntegerField()
    lines = models.BigIntegerField()
    whose = models.BigIntegerField()  # The catalogue work's id or, with none, minus `paid`.

    class Meta:
        indexes = [
            models.Index(fields=["statement", "whose", "amount", "lines"], name="total_by_work")
        ]

    def __str__(self) -> str:
        return f"Paid work {self.paid_id} in statement {self.statement_id}"


class WriterPart(OfAStatement):
    """A work's total is divided into these. One with no writer holds what reaches none."""

    total = models.ForeignKey(WorkTotal, models.PROTECT, related_name="parts")
    writer = models.ForeignKey(
        CatalogueParty, models.PROTECT, null=True, db_index=False, related_name="+"
    )
    agreement_number = optional_text()
    rate = models.SmallIntegerField(null=True)
    due = models.BigIntegerField(null=True)  # To the writer. Unknown if no agreement gives a rate.

    class Meta:
        indexes = [
            models.Index(fields=["statement", "writer", "amount", "due"], name="part_by_writer")
        ]

    def __str__(self) -> str:
        return f"Writer {self.writer_id} in total {self.total_id}"
