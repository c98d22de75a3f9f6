"""A society's block of ISWCs: told once when it runs low, and once when it is used up."""

from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from ingest.delivery.notifying import notify
from works.iswc.block import block_state
from works.local import writing
from works.tenants.models import Society


def tell_of_blocks(at: datetime) -> None:
    for society in Society.objects.filter(first_iswc__isnull=False):
        if not (block := block_state(society)).is_low:
            continue
        title = ngettext(
            "Only %(count)s ISWC left in the block",
            "Only %(count)s ISWCs left in the block",
            block.left,
        ) % {"count": writing.number(block.left)}
        notify(
            society.pk,
            "iswc.block_low",
            key=f"{block.first} {block.last} {bool(block.left)}",
            title=title if block.left else _("The block of ISWCs is used up"),
            text=_(
                "It runs from %(first)s to %(last)s. "
                "Get a new block and enter it, or new works cannot be given an ISWC."
            )
            % {"first": block.first, "last": block.last},
            link=reverse("admin:iswc_settings"),
            data={
                "society": society.code,
                "left": block.left,
                "first": block.first,
                "last": block.last,
            },
            at=at,
        )
