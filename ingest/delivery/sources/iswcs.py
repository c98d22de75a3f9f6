"""A society's block of ISWCs: told once when it runs low, and once when it is used up."""

from datetime import datetime

from django.urls import reverse

from ingest.delivery.notifying import notify
from ingest.delivery.sources.untold import counted
from works.iswc.block import block_state
from works.tenants.models import Society


def tell_of_blocks(at: datetime) -> None:
    for society in Society.objects.filter(first_iswc__isnull=False):
        if not (block := block_state(society)).is_low:
            continue
        title = f"Only {counted(block.left, 'ISWC')} left in the block"
        notify(
            society.pk,
            "iswc.block_low",
            key=f"{block.first} {block.last} {bool(block.left)}",
            title=title if block.left else "The block of ISWCs is used up",
            text=f"It runs from {block.first} to {block.last}. Get a new block and enter it, "
            "or new works cannot be given an ISWC.",
            link=reverse("admin:iswc_settings"),
            data={
                "society": society.code,
                "left": block.left,
                "first": block.first,
                "last": block.last,
            },
            at=at,
        )
