from django.db import models
from django.utils import timezone


class Verification(models.Model):
    """One pass of the schedule over every check. It is the operator's, and no tenant's."""

    number = models.IntegerField(unique=True)
    started_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)
    free_at = models.DateTimeField(default=timezone.now)  # Until then a worker has a slice.
    current = models.CharField(blank=True)  # The check that it has come to, and the last id done.
    after = models.BigIntegerField(default=0)
    counts = models.JSONField(default=dict)  # [Rows examined, problems], by the check's name.
    problem_count = models.BigIntegerField(default=0)
    problems = models.JSONField(default=list)  # The first of them: check, subject and text.

    def __str__(self) -> str:
        return f"Verification {self.number}"
