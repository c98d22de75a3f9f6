"""The data folder, and the secrets kept in it."""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import NamedTemporaryFile


def data_folder() -> Path:
    """CWRPORTAL_HOME, or ./data. A new one is readable by its owner alone."""
    home = Path(os.environ.get("CWRPORTAL_HOME") or "data").expanduser().resolve()
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    for name in ("files", "tmp", "broker", "cache"):
        (home / name).mkdir(mode=0o700, exist_ok=True)
    return home


def remove_leftovers(home: Path) -> None:
    """Of processes that were killed while they wrote. Nothing that is in use rests for a day."""
    edge = time.time() - 24 * 3600
    for pattern in ("tmp/*", "files/.parts/*", "broker/*.draft"):
        for path in home.glob(pattern):
            with suppress(OSError):
                if path.stat().st_mtime < edge:
                    path.unlink()


def kept_secret(path: Path, make: Callable[[], str]) -> str:
    """Made once. Processes that start together all get the first one's."""
    if not path.exists():
        with NamedTemporaryFile("w", dir=path.parent) as draft, suppress(FileExistsError):
            draft.write(make())
            draft.flush()
            path.hardlink_to(draft.name)
    if path.stat().st_mode & 0o077:  # As after a careless copy from a backup.
        with suppress(OSError):  # It may be mounted read-only.
            path.chmod(0o600)
    return path.read_text()
