"""What a release promises its users. `python -m tests.promises.record` adds this release's."""

from pathlib import Path

RELEASES = Path(__file__).with_name("releases")  # A folder for each, named by its version.
