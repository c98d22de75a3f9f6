import hashlib
import json
from argparse import ArgumentParser
from collections import Counter
from copy import deepcopy

import pytest

from benchmarks.site import a_site
from tests.promises import RELEASES
from tests.promises.stored import SECRET_KEY, as_text, members_of, rows_of, write_backup
from tests.promises.surface import broken, of_the_api, of_the_command, surface
from works.domain.candidates import own_keys
from works.domain.matching import Profile

each_release = pytest.mark.parametrize(
    "release", sorted(RELEASES.glob("*/")), ids=lambda each: each.name
)
# Tables and `table.column`s that a migration moves or rewrites on purpose. Test each such migration.
MIGRATED = {"auth_permission", "django_content_type"}  # Django keeps these up to date itself.
MIGRATED |= {"works_matchkey.key", "works_withdrawnkey.key", "works_descriptionkey.key"}


@each_release
def test_the_api_the_command_and_the_library_have_only_grown(release):
    assert broken(set((release / "surface.txt").read_text().splitlines()), surface()) == []


def lost(before, after):
    for table, rows in before.items():
        names = [each for each in rows[0] if not {table, f"{table}.{each}"} & MIGRATED]
        old, new = (
            Counter(tuple(map(row.get, names)) for row in each) for each in (rows, after[table])
        )
        if names and (missing := old - new):
            yield table, dict(zip(names, next(iter(missing)), strict=True))


def keys_that_find_nothing(rows):
    societies = {each["id"]: each["society_id"] for each in rows["works_work"]}
    for table, owner in (("works_matchkey", "claim"), ("works_descriptionkey", "description")):
        owners = {each["id"]: each for each in rows[f"works_{owner}"]}
        for row in rows[table]:
            found = owners[row[f"{owner}_id"]]
            profile = Profile.from_plain(json.loads(found["profile"]))
            if int(row["key"]) not in own_keys(int(societies[found["work_id"]]), profile).sought:
                yield table, row


@pytest.mark.processes
@pytest.mark.slow
@each_release
def test_a_released_installation_opens_whole_and_goes_on(release, tmp_path):
    recorded, known = (
        (release / "installation.txt").read_text(),
        json.loads((release / "known.json").read_text()),
    )
    write_backup(recorded, tmp_path / "old.tar")
    with a_site(CWRPORTAL_SECRET_KEY=SECRET_KEY) as site:
        for command in (
            ("restore", tmp_path / "old.tar"),
            ("backup", tmp_path / "new.tar"),
            ("verify",),
        ):
            run = site.run(*command)
            assert (run.returncode, run.stderr) == (0, ""), run.stdout
        now = as_text(tmp_path / "new.tar")
        assert list(lost(rows_of(recorded), rows_of(now))) == []
        assert list(keys_that_find_nothing(rows_of(now))) == []
        files = {each for each in members_of(recorded) if each[0].startswith("files/")}
        assert [name for name, _ in files - set(members_of(now))] == []

        site.token = known["token"]
        site.start(workers=1)
        for path, checksum in known["replies"].items():
            assert hashlib.sha256(site.call(path)).hexdigest() == checksum
        for route in ("works", "catalogue", "conflicts", "edit-failures"):
            for each in json.loads(site.call(f"/api/v1/{route}/"))["results"][:10]:
                assert (
                    json.loads(site.call(f"/api/v1/{route}/{each['id']}/"))["title"]
                    == each["title"]
                )
        name, text = known["file"]
        (tmp_path / name).write_bytes(text.encode("latin-1"))
        assert b"\r\nACK" in site.reply_to(site.upload(tmp_path / name, ""))
        assert "Traceback" not in site.log


def test_a_lost_row_or_value_is_noticed():
    before = {"work": [{"id": 1, "title": "A"}, {"id": 2, "title": "B"}]}
    grown = [row | {"new": 0} for row in before["work"]]

    assert list(lost(before, {"work": grown})) == []
    for rows in (grown[:1], [grown[0], grown[1] | {"title": ""}], [{"id": 1}, {"id": 2}]):
        assert list(lost(before, {"work": rows}))


_WORK = {"content": {"application/json": {"schema": {"$ref": "#/components/schemas/Work"}}}}
_TEXT = {"type": "string"}
DOCUMENT = {
    "paths": {
        "/works/": {
            "put": {"operationId": "put", "requestBody": _WORK, "responses": {"200": _WORK}}
        }
    },
    "components": {"schemas": {"Work": {"type": "object", "properties": {"title": _TEXT}}}},
}


@pytest.mark.parametrize(
    ("change", "breaks"),
    [
        ({"properties": {"title": _TEXT, "iswc": _TEXT | {"nullable": True}}}, False),
        ({"properties": {}}, True),
        ({"properties": {"title": {"type": "integer"}}}, True),
        ({"properties": {"title": _TEXT | {"nullable": True}}}, True),
        ({"required": ["title"]}, True),
    ],
)
def test_a_field_may_be_added_but_not_removed_changed_or_demanded(change, breaks):
    later = deepcopy(DOCUMENT)
    later["components"]["schemas"]["Work"] |= change

    assert bool(broken(set(of_the_api(DOCUMENT)), set(of_the_api(later)))) == breaks


def test_a_flag_may_be_added_but_not_removed_or_demanded():
    def lines(*flags, required=False):
        command = ArgumentParser()
        for each in flags:
            command.add_argument(each, required=required)
        return set(of_the_command(command))

    assert broken(lines("--to"), lines("--to", "--all")) == []
    assert broken(lines("--to"), lines("--all")) == ["Gone: cwrportal: --to VALUE"]
    assert broken(lines(), lines("--to", required=True)) == ["New demand: cwrportal! needs --to"]
