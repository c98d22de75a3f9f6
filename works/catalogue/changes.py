"""Keeps `CatalogueWork.is_changed`, since no index can compare a work with its standings."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Exists, OuterRef

from works.catalogue.models import CatalogueWork
from works.db.bulk import batches
from works.tenants.scoping import unscoped


def mark_changes(work_ids: Iterable[int]) -> None:
    """Call it, with the catalogue locked, after changing works' digests or their standings."""
    standing: Any = CatalogueWork._meta.get_field("standings").related_model  # A layer above.
    changed = Exists(unscoped(standing).filter(standing.CHANGED, work=OuterRef("pk")))
    for ids in batches(work_ids):
        works = unscoped(CatalogueWork).filter(pk__in=ids)
        works.exclude(is_changed=changed).update(is_changed=changed)
