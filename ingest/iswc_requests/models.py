from typing import Any, ClassVar, Self

from django.db import models
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from ingest.formats.detect import Format
from ingest.jobs.models import Job
from ingest.uploads.models import Submission
from works.catalogue.models import CatalogueWork
from works.catalogue.models.entries import PublishersOwn
from works.db.rows import optional_text
from works.domain.societies import society_name
from works.standings.iswcs import DECLINED, iswc_decided
from works.standings.models import IswcOffer
from works.tenants.models import User
from works.tenants.scoping import TenantManager


class IswcOrder(PublishersOwn):
    """One file of requests to one agency."""

    class Form(models.TextChoices):
        JSON = "json", "JSON"
        FLAT = "flat", _("Flat file, with tabs")
        ISR = "isr", "CWR 3.0 ISR"

    agency_code = models.CharField()
    is_hosted = models.BooleanField()
    allocates = models.BooleanField()
    form = models.CharField(choices=Form)
    choice = models.JSONField()  # A Choice's fields.
    disambiguation_reason = optional_text()
    disambiguate_from = models.JSONField(default=list)
    name = models.CharField()
    created_at = models.DateTimeField()  # As in the file's header, which its answers cite.
    by = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")
    job = models.ForeignKey(Job, models.PROTECT, null=True, db_index=False, related_name="+")
    sha256 = optional_text()  # Blank until it is written, and if no work could go in it.
    submission = models.ForeignKey(
        Submission, models.PROTECT, null=True, db_index=False, related_name="+"
    )

    class Meta:
        verbose_name = "request for ISWCs"
        constraints = [
            models.UniqueConstraint(fields=["publisher", "created_at"], name="one_order_a_second")
        ]
        indexes = [models.Index(fields=["publisher", "id"], name="iswc_order_by_age")]

    def __str__(self) -> str:
        return self.name

    @property
    def agency(self) -> str:
        return society_name(self.agency_code)

    @property
    def format(self) -> Format:
        return {"json": Format.ISWC_JSON, "flat": Format.ISWC_FLAT}.get(self.form, Format.CWR)

    @property
    def path(self) -> str:
        return f"iswc-requests/{self.publisher_id}/{self.pk}"


class OrderedWork(models.Model):
    """A chosen work, and what has become of it."""

    class State(models.TextChoices):
        GIVEN = "given", _("Has its ISWC")
        TO_DECIDE = "to_decide", _("For you to decide")
        AWAITED = "awaited", _("Awaiting an answer")
        HELD = "held", _("With the agency's staff")
        REJECTED = "rejected", _("Rejected")
        LEFT_OUT = "left_out", _("Not eligible")

    order = models.ForeignKey(IswcOrder, models.PROTECT, db_index=False, related_name="items")
    work = models.ForeignKey(CatalogueWork, models.PROTECT, related_name="+")
    reference = models.IntegerField()  # Its submission id, from 1; 0 if it was left out.
    state = models.CharField(choices=State)
    iswc = optional_text()
    message = models.TextField(blank=True)

    tenant_paths = {"publisher": "order__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        indexes = [
            models.Index(fields=["order", "reference"], name="ordered_by_reference"),
            models.Index(fields=["order", "state", "id"], name="ordered_by_state"),
        ]

    def __str__(self) -> str:
        return f"Work {self.work_id} in request {self.order_id}"


@receiver(iswc_decided)
def _note_decision(*, offer: IswcOffer, **_: Any) -> None:
    state = OrderedWork.State
    waiting = OrderedWork.objects.filter(work=offer.work_id, iswc=offer.iswc, state=state.TO_DECIDE)
    if offer.state == IswcOffer.State.TAKEN:
        waiting.update(state=state.GIVEN, message="")
    else:
        waiting.update(state=state.REJECTED, message=DECLINED)
