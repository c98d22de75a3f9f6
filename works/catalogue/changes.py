"""Keeps `CatalogueWork.is_changed`, since no index can compare a work with its standings."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Exists, OuterRef

from works.catalogue.models import CatalogueWork
from works.db.lookups import value_in
from works.tenants.scoping import unscoped


def mark_changes(work_ids: Iterable[int]) -> None:
    """Call it, with the catalogue locked, after changing works' digests or their standings."""
    if not (ids := list(work_ids)):
        return
    standing: Any = CatalogueWork._meta.get_field("standings").related_model  # A layer above.
    changed = Exists(unscoped(standing).filter(standing.CHANGED, work=OuterRef("pk")))
    works = unscoped(CatalogueWork).filter(value_in("pk", ids))
    works.exclude(is_changed=changed).update(is_changed=changed)
