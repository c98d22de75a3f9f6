"""Markdown from the OpenAPI document, as HTML."""

from django.utils.safestring import SafeString, mark_safe
from django.utils.text import slugify
from markdown_it import MarkdownIt

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")


def prose(text: str, *, raised_by: int = 0) -> SafeString:
    """Each heading gets an id to link to, and may be raised by some levels."""
    tokens = _MARKDOWN.parse(text)
    for place, token in enumerate(tokens):
        if token.type.startswith("heading_"):
            token.tag = f"h{int(token.tag[1]) - raised_by}"
        if token.type == "heading_open":
            token.attrSet("id", slugify(tokens[place + 1].content))
    html: str = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    return mark_safe(html)
