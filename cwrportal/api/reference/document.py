"""The OpenAPI document. The routes describe themselves; guide.md and topics.md add the rest."""

import json
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.utils import translation
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.plumbing import get_lib_doc_excludes

from cwrportal.api.base import ActionView, TokenView

_GENERATING = Lock()  # The generator changes its own classes as it goes, so threads take turns.
_DEMO = "http://127.0.0.1:8000"


def document() -> dict[str, Any]:
    with _GENERATING:
        return _generated()


@cache
def _generated() -> dict[str, Any]:
    with translation.override(settings.LANGUAGE_CODE):  # It is kept, whoever asked first.
        schema = SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
        return dict(json.loads(json.dumps(schema, cls=DjangoJSONEncoder)))


def _written(name: str) -> str:
    text = Path(__file__).with_name(name).read_text(encoding="utf-8")
    return text.replace(_DEMO, settings.SITE_URL)


def _sections(mark: str, text: str) -> Iterator[tuple[str, str]]:
    parts = re.split(rf"(?m)^{mark} (.+)\n", text)
    return zip(parts[1::2], map(str.strip, parts[2::2]), strict=True)


def add_the_prose(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """A hook of drf-spectacular's. In topics.md a `#` is a group, and a `##` is a route's tag."""
    [(_title, result["info"]["description"])] = _sections("#", _written("guide.md"))
    result["tags"], result["x-tagGroups"] = [], []
    for group, text in _sections("#", _written("topics.md")):
        topics = dict(_sections("##", text))
        result["x-tagGroups"].append({"name": group, "tags": list(topics)})
        result["tags"] += [{"name": name, "description": each} for name, each in topics.items()]
    return result


def not_for_readers() -> list[type]:
    """A route with no docstring would otherwise be described by that of one of these."""
    return [*get_lib_doc_excludes(), TokenView, ActionView]  # type: ignore[no-untyped-call]
