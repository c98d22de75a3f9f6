"""Records this version's promises. Run it once for a release, after its last migration."""

import json
import os
import shutil
import sys
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

import django
from django.core.management import call_command

from tests.promises import RELEASES
from tests.promises.stored import SECRET_KEY, as_text

ROOT = Path(__file__).parents[2]


def record(folder, home):
    for name in [each for each in os.environ if each.startswith("CWRPORTAL_")]:
        del os.environ[name]
    os.environ.update(CWRPORTAL_HOME=str(home), CWRPORTAL_SECRET_KEY=SECRET_KEY)
    os.environ.update(DJANGO_SETTINGS_MODULE="cwrportal.settings", DATABASE_URL="", REDIS_URL="")
    django.setup()
    from cwrportal.backups.saving import back_up  # noqa: PLC0415  Needs Django.
    from tests.promises.story import live_a_little  # noqa: PLC0415
    from tests.promises.surface import surface  # noqa: PLC0415

    call_command("makemigrations", check=True, dry_run=True, verbosity=0)
    call_command("migrate", verbosity=0)
    known = live_a_little()
    with (home / "backup.tar").open("wb") as out:
        back_up(out, with_keys=False)
    texts = {
        "surface.txt": "".join(f"{line}\n" for line in sorted(surface())),
        "installation.txt": as_text(home / "backup.tar"),
        "known.json": json.dumps(known, indent=1) + "\n",
    }
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for name, text in texts.items():
        (folder / name).write_text(text)
        print(f"{folder / name}: {len(text) // 1000} kB")


if __name__ == "__main__":
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    if (RELEASES / version).exists() and sys.argv[1:] != ["--again"]:
        sys.exit(
            f"{version} is recorded. Raise the version, or give --again if it is not released."
        )
    with TemporaryDirectory() as scratch:
        record(RELEASES / version, Path(scratch))
