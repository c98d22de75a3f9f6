"""Tells a disk, database or storage that is out of service from a fault in the work at hand."""

import errno
import sqlite3

from django.db import InterfaceError, OperationalError

_OF_DISKS = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS}
_OF_SQLITE = {
    sqlite3.SQLITE_BUSY,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_PROTOCOL,
}
# Connection, rollback, resources, shutdown and system errors. A lost connection has no code.
_OF_POSTGRESQL = ("08", "40", "53", "57P", "58")


class StorageDown(Exception):
    """Not an OSError, which a reader of zips and workbooks would take for a damaged file."""


def is_outage(error: BaseException | None) -> bool:
    """Work that meets one is tried again for as long as it lasts, and is never blamed for it."""
    while error:
        if _is_outage(error):
            return True
        error = error.__cause__ or error.__context__
    return False


def _is_outage(error: BaseException) -> bool:
    if isinstance(error, OSError):
        return error.errno in _OF_DISKS
    if isinstance(error, sqlite3.Error):
        return getattr(error, "sqlite_errorcode", 0) & 0xFF in _OF_SQLITE
    if isinstance(error, OperationalError) and not isinstance(error.__cause__, sqlite3.Error):
        return (getattr(error.__cause__, "sqlstate", None) or "08").startswith(_OF_POSTGRESQL)
    return isinstance(error, StorageDown | InterfaceError)
