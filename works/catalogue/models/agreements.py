from django.db import models

from works.catalogue.models.entries import CatalogueParty, PublishersOwn
from works.domain.agreement import Agreement
from works.domain.deals import Deal
from works.domain.plain import from_plain


class CatalogueAgreement(PublishersOwn):
    """An agreement as its publisher keeps it. What a hosted society has on file is an Agreement."""

    number = models.CharField()
    stated = models.JSONField()  # The terms, in plain form.
    administers = models.BooleanField(default=False)  # As in Deal.
    # Of what the publisher receives for the writer's part, what it passes on. No society sees it.
    writer_rate = models.SmallIntegerField(null=True)
    society_numbers = models.JSONField(default=dict)  # What each society calls it, by its code.
    revision = models.IntegerField(default=1)
    updated_at = models.DateTimeField()

    # For lists and look-ups, from the terms.
    assignor_party = models.ForeignKey(CatalogueParty, models.PROTECT, related_name="assignments")
    party_numbers = models.TextField()  # Each between line ends.
    agreement_type = models.CharField()
    assignor = models.CharField()
    acquirers = models.CharField()
    starts_on = models.DateField()
    ends_on = models.DateField(null=True)  # With its retention period.
    collects_until = models.DateField(null=True)  # With post-term collection too.
    search_text = models.TextField()
    next_change_on = models.DateField(null=True, db_index=True)  # When it next starts or lapses.

    class Meta:
        verbose_name = "agreement"
        constraints = [
            models.UniqueConstraint(fields=["publisher", "number"], name="one_own_agreement")
        ]

    def __str__(self) -> str:
        return self.number

    @property
    def terms(self) -> Agreement:
        return from_plain(Agreement, self.stated)

    @property
    def deal(self) -> Deal:
        return Deal(self.terms, self.administers)
