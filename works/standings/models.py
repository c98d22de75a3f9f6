from django.db import models

from works.catalogue.models import CatalogueWork
from works.catalogue.models.entries import PublishersOwn
from works.db.rows import optional_text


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
    reason = optional_text()
    answered_at = models.DateTimeField(null=True)
    society_work_number = optional_text()
    is_on_file = models.BooleanField(default=False)  # The society has it, so it takes a REV.

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["work", "society_code"], name="one_standing")
        ]
        indexes = [
            models.Index(
                fields=["publisher", "society_code", "society_work_number"],
                name="standing_by_society_number",
            )
        ]

    def __str__(self) -> str:
        return f"Work {self.work_id} at {self.society_code}"
