"""A WorkVersion is immutable. Its parts are reached only through it, and so share its tenant."""

from typing import Any, ClassVar, Self

from django.db import models

from works.db.rows import Detailed, Shareholding, optional_text
from works.tenants.models import Publisher
from works.tenants.scoping import TenantManager


class WorkVersion(Detailed):
    """One statement of a work. A society reaches it through a claim."""

    publisher = models.ForeignKey(Publisher, models.PROTECT, db_index=False, related_name="+")
    title = models.CharField()
    submitter_work_number = models.CharField()
    iswc = optional_text()
    language_code = optional_text()
    duration = models.IntegerField()
    distribution_category = models.CharField()
    version_type = models.CharField()
    text_music_relationship = optional_text()
    recorded_indicator = optional_text()
    grand_rights_indicator = optional_text()
    priority_flag = optional_text()
    credits = optional_text()  # The writers' names, for lists.
    created_at = models.DateTimeField()

    tenant_paths = {"publisher": "publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return self.title


def _part_of_a_version(name: str) -> Any:
    return models.ForeignKey(WorkVersion, models.PROTECT, db_index=False, related_name=name)


class VersionTitle(Detailed):
    pk = models.CompositePrimaryKey("version", "position")
    version = _part_of_a_version("titles")
    position = models.IntegerField()
    title = models.CharField()
    title_type = models.CharField()
    language_code = optional_text()
    native = models.BooleanField()


class VersionPublisher(Shareholding):
    pk = models.CompositePrimaryKey("version", "position")
    version = _part_of_a_version("publishers")
    position = models.IntegerField()  # Among the version's parties: publishers, then writers.
    controlled = models.BooleanField()
    name = optional_text()
    publisher_sequence = models.SmallIntegerField()
    publisher_type = models.CharField()
    agreement_type = optional_text()
    submitter_agreement_number = optional_text()
    society_agreement_number = optional_text()


class VersionWriter(Shareholding):
    pk = models.CompositePrimaryKey("version", "position")
    version = _part_of_a_version("writers")
    position = models.IntegerField()
    controlled = models.BooleanField()
    last_name = optional_text()
    first_name = optional_text()
    designation = optional_text()


class VersionTerritory(Detailed):
    pk = models.CompositePrimaryKey("version", "party", "position")
    version = _part_of_a_version("territories")
    party = models.IntegerField()  # The publisher's or writer's position.
    position = models.IntegerField()
    controlled = models.BooleanField()
    inclusion_indicator = models.CharField()
    tis_code = models.CharField()
    pr_share = models.SmallIntegerField()
    mr_share = models.SmallIntegerField()
    sr_share = models.SmallIntegerField()
    shares_change = optional_text()


class VersionLink(Detailed):
    pk = models.CompositePrimaryKey("version", "party", "position")
    version = _part_of_a_version("links")
    party = models.IntegerField()  # The writer's position.
    position = models.IntegerField()
    publisher_sequence = models.SmallIntegerField()
    publisher_party_number = optional_text()
    publisher_name = optional_text()
    submitter_agreement_number = optional_text()
    society_agreement_number = optional_text()


class VersionCitation(models.Model):
    """How a version is found from an agreement, even one that is filed later."""

    pk = models.CompositePrimaryKey("publisher", "key", "version")
    publisher = models.ForeignKey(Publisher, models.PROTECT, db_index=False, related_name="+")
    key = models.CharField()  # From `works.domain.citations`.
    version = _part_of_a_version("citations")

    tenant_paths = {"publisher": "publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return self.key


class VersionRecording(Detailed):
    pk = models.CompositePrimaryKey("version", "position")
    version = _part_of_a_version("recordings")
    position = models.IntegerField()
    recording_title = optional_text()
    isrc = optional_text()
    submitter_recording_id = models.CharField(blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["submitter_recording_id"], name="recording_by_submitter_id")
        ]
