"""Writes a JSON file of works and agreements, one value at a time."""

import json
import shutil
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from ingest.formats.envelope import Envelope
from ingest.formats.json.shapes import FORMAT, FORMAT_VERSION
from ingest.formats.json.values import to_json
from works.domain.agreement import Agreement
from works.domain.work import Work

_encode = json.JSONEncoder(ensure_ascii=False).encode


def _laid_out(plain: dict[str, Any], margin: str) -> str:
    """A member to a line, but a small object such as a territory on one."""
    if len(plain) <= 7 and not any(isinstance(each, (list, dict)) for each in plain.values()):
        return _encode(plain)
    inner, members = margin + "  ", []
    for name, held in plain.items():
        if isinstance(held, list):
            items = ",\n".join(f"{inner}  {_laid_out(each, inner + '  ')}" for each in held)
            text = f"[\n{items}\n{inner}]"
        else:
            text = _laid_out(held, inner) if isinstance(held, dict) else _encode(held)
        members.append(f'{inner}"{name}": {text}')
    return "{\n" + ",\n".join(members) + f"\n{margin}}}"


class JsonWriter:
    """Values wait outside memory until `finish`, since agreements and works may come mixed."""

    def __init__(self) -> None:
        self._lists: dict[str, IO[bytes]] = {}

    def add(self, value: Work | Agreement, transaction_type: str) -> None:
        name, plain = "agreements", to_json(value)
        if isinstance(value, Work):
            name, plain = "works", {"transaction": transaction_type} | plain
        if name not in self._lists:
            self._lists[name] = SpooledTemporaryFile(1 << 20)  # noqa: SIM115  See `close`.
        spool = self._lists[name]
        spool.write(f"{',' if spool.tell() else ''}\n    {_laid_out(plain, '    ')}".encode())

    def finish(self, out: IO[bytes], envelope: Envelope) -> None:
        out.write(f'{{\n  "format": "{FORMAT}",\n  "format_version": {FORMAT_VERSION},\n'.encode())
        out.write(f'  "header": {_laid_out(to_json(envelope), "  ")}'.encode())
        for name, spool in self._lists.items():
            out.write(f',\n  "{name}": ['.encode())
            spool.seek(0)
            shutil.copyfileobj(spool, out)
            out.write(b"\n  ]")
        out.write(b"\n}\n" if "works" in self._lists else b',\n  "works": []\n}\n')

    def close(self) -> None:
        for spool in self._lists.values():
            spool.close()
