"""The dates and times in files, which have no zone. They are read in the installation's."""

from datetime import date, datetime, time

from django.utils import timezone

from ingest.formats.cwr.fields import as_date, as_seconds

_YEARS = range(1900, 9000)  # Zones cannot shift the ends of the calendar.
END_OF_DAY = time(23, 59, 59)


def moment_of(day: str | date | None, clock: str, *, otherwise: time = time.min) -> datetime | None:
    """From YYYYMMDD and HHMMSS. None if the day is none; `otherwise` stands for a missing time."""
    found = as_date(day) if isinstance(day, str) else day
    if not found or found.year not in _YEARS:
        return None
    seconds = as_seconds(clock)
    if 0 < seconds < 24 * 3600:
        otherwise = time(seconds // 3600, seconds // 60 % 60, seconds % 60)
    return datetime.combine(found, otherwise, timezone.get_default_timezone())
