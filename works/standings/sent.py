from collections.abc import Mapping
from datetime import datetime

from django.db import transaction

from works.catalogue.locks import lock_catalogue
from works.standings.models import Standing


@transaction.atomic
def note_sent(
    *, publisher_id: int, society_code: str, digests: Mapping[int, str], name: str, at: datetime
) -> None:
    """`digests` are by the work's id. `name` and `at` are the file's, as in its header."""
    lock_catalogue(publisher_id)
    same = {"publisher_id": publisher_id, "society_code": society_code, "is_awaited": True}
    Standing.objects.bulk_create(
        [
            Standing(work_id=pk, sent_digest=digest, sent_at=at, sent_in=name, **same)
            for pk, digest in digests.items()
        ],
        update_conflicts=True,
        unique_fields=["work", "society_code"],
        update_fields=["sent_digest", "sent_at", "sent_in", "is_awaited"],
    )
