"""A backup as one text file: `== NAME` and then a member's lines, with stored files in base 64."""

import base64
import gzip
import io
import json
import re
from collections import defaultdict

from cwrportal.backups.archive import HEAD, members, writing

SECRET_KEY = "only-for-the-recorded-installation"


def as_text(backup):
    parts = []
    for member in members(backup):
        data = member.read()
        if member.name.startswith("files/"):
            data = base64.b64encode(gzip.compress(data, mtime=0))
        elif member.name.startswith("tables/"):
            data = gzip.decompress(data)
        parts.append(f"== {member.name}\n{data.decode().rstrip()}\n")
    return "".join(parts)


def members_of(text):
    _, *parts = re.split(r"^== (.*)\n", text, flags=re.MULTILINE)
    for name, body in zip(parts[::2], parts[1::2], strict=True):
        data = body.encode()
        yield name, gzip.decompress(base64.b64decode(data)) if name.startswith("files/") else data


def write_backup(text, path):
    with path.open("wb") as out, writing(out) as archive:
        for name, data in members_of(text):
            archive.add(
                name, io.BytesIO(gzip.compress(data) if name.startswith("tables/") else data)
            )


def _comparable(value):
    """PostgreSQL spaces and orders JSON in its own way."""
    try:
        return json.dumps(json.loads(value), sort_keys=True)
    except (TypeError, ValueError):
        return repr(value)


def rows_of(text):
    """By table, each a dictionary."""
    found, tables = dict(members_of(text)), defaultdict(list)
    columns = json.loads(found[HEAD])["columns"]
    for name, data in found.items():
        if name.startswith("tables/"):
            table = name.split("/")[1]
            values = (map(_comparable, json.loads(line)) for line in data.splitlines())
            tables[table] += [dict(zip(columns[table], each, strict=True)) for each in values]
    return tables
