"""File names. A recipient never gets the same one twice, nor two files of the same second."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import chain

from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from ingest.formats.cwr.filenames import FileType, file_name
from ingest.formats.cwr.versions import Version
from ingest.sending.models import Export, Recipient
from ingest.uploads.models import Submission
from works.local import writing
from works.tenants.errors import Invalid

LAST_SEQUENCE = 9999
_NUMBERED = re.compile(r"CW[0-9]{2}([0-9]{4})", re.IGNORECASE)


def numbers_used(recipients: Sequence[Recipient], year: int) -> dict[str, set[int]]:
    """By code. Files that the publisher made elsewhere and uploaded count too."""
    used: dict[str, set[int]] = {each.code: set() for each in recipients}
    exported = Export.objects.filter(recipient__code__in=used, year=year)
    for code, sequence in exported.values_list("recipient__code", "sequence"):
        used[code].add(sequence or 0)
    uploaded = Submission.objects.filter(
        sent_to__code__in=used, name__istartswith=f"CW{year % 100:02d}"
    )
    for code, name in uploaded.values_list("sent_to__code", "name"):
        if found := _NUMBERED.match(name):
            used[code].add(int(found[1]))
    return used


def _next_number(recipient: Recipient, year: int, used: set[int]) -> int | None:
    is_counting = recipient.sequence_year == year
    first = recipient.next_sequence if is_counting else max(used, default=0) + 1
    candidates = chain(range(first, LAST_SEQUENCE + 1), range(1, first))
    return next((each for each in candidates if each not in used), None)


def _name(recipient: Recipient, year: int, sequence: int) -> str:
    return file_name(
        year=year,
        sequence=sequence,
        sender=recipient.sender_code,
        recipient=recipient.code,
        version=Version(recipient.version),
        file_type=FileType.LIC if recipient.is_licensee else FileType.SUB,
    )


def next_names(recipients: Sequence[Recipient], at: datetime) -> dict[str, str]:
    """By code, to show. Blank if the year's numbers have run out."""
    year = timezone.localdate(at).year
    used = numbers_used(recipients, year)
    numbers = [(each, _next_number(each, year, used[each.code])) for each in recipients]
    return {each.code: _name(each, year, number) if number else "" for each, number in numbers}


def take_number(recipient: Recipient, year: int) -> int:
    """The recipient must be locked."""
    sequence = _next_number(recipient, year, numbers_used([recipient], year)[recipient.code])
    if not sequence:
        raise Invalid(
            to=_(
                "%(recipient)s has had %(most)s files this year, all that a name can count. "
                "Send these works in the new year."
            )
            % {"recipient": recipient, "most": writing.number(LAST_SEQUENCE)}
        )
    recipient.sequence_year, recipient.next_sequence = year, sequence + 1
    recipient.save(update_fields=["sequence_year", "next_sequence"])
    return sequence


def name_export(export: Export, recipient: Recipient, at: datetime) -> None:
    """The recipient must be locked. The name's year is that of the header's date."""
    created = timezone.localtime(_free_second(recipient, at))
    year, sequence = created.year, take_number(recipient, created.year)
    export.name, export.year, export.sequence = _name(recipient, year, sequence), year, sequence
    export.created_at = created
    export.creation_date, export.creation_time = _stamp(created)


def _stamp(moment: datetime) -> tuple[str, str]:
    local = timezone.localtime(moment)
    return f"{local:%Y%m%d}", f"{local:%H%M%S}"


def _free_second(recipient: Recipient, at: datetime) -> datetime:
    earlier, second = Export.objects.filter(recipient=recipient), timedelta(seconds=1)
    moment = at.replace(microsecond=0)
    if last := earlier.aggregate(last=Max("created_at"))["last"]:
        moment = max(moment, last + second)
    while True:  # When the clocks go back, an hour comes twice.
        day, time = _stamp(moment)
        if not earlier.filter(creation_date=day, creation_time=time).exists():
            return moment
        moment += second
