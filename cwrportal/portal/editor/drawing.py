"""Rows and inputs as the templates take them."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from cwrportal.portal.agreements.fields import ByName, Day, IpiNameNumber, Percentage
from cwrportal.portal.editor.fields import Choice, Count, Tick
from cwrportal.portal.editor.parts import Input, Part
from cwrportal.portal.editor.rows import Row
from cwrportal.web.display.facts import in_words

NEW_ROW = "__row__"  # The page's script puts a new row's prefix in its place.


class Note(NamedTuple):
    """What is said beside an input, a row or a list."""

    text: str
    tone: str  # "bad" bars saving, "warn" does not, and "quiet" only informs.


Notes = Mapping[str, Sequence[Note]]  # By the name of the input, row or list.


def slot(place: str, notes: Notes) -> SafeString:
    said = format_html_join("", '<p class="cwr-{1}">{0}</p>', notes.get(place, ()))
    return format_html('<div class="said" id="said-{0}" data-said="{0}">{1}</div>', place, said)


@lru_cache(maxsize=512)  # Rendered by template, the languages alone take longer than the page.
def _options(choice: Choice, name: str, chosen: str, language: str) -> SafeString:
    options = choice.options | (
        {} if chosen in choice.options else {chosen: in_words(name, chosen)}
    )
    return format_html_join(
        "",
        '<option value="{}"{}>{}</option>',
        (
            (code, " selected" * (code == chosen), text or "\u2013")
            for code, text in options.items()
        ),
    )


def _control(each: Input, text: str, attributes: dict[str, Any]) -> SafeString:
    kind = each.field
    if isinstance(kind, Choice):
        return format_html(
            "<select{}>{}</select>",
            flatatt(attributes),
            _options(kind, each.name, text, get_language()),
        )
    if isinstance(kind, Tick):
        return format_html(
            "<input{}>", flatatt(attributes | {"type": "checkbox", "checked": bool(text)})
        )
    attributes |= {"value": text, "placeholder": each.example or False, "autocomplete": "off"}
    if each.suggests:
        attributes |= {"data-suggests": each.suggests, "role": "combobox"}
        attributes |= {"aria-autocomplete": "list", "aria-expanded": "false"}
    if isinstance(kind, ByName):
        attributes["list"] = f"{kind.noun}-names"
    elif isinstance(kind, Day):
        attributes |= {"type": "date", "max": "9999-12-31"}
    elif isinstance(kind, Percentage | Count | IpiNameNumber):
        attributes["inputmode"] = "decimal" if isinstance(kind, Percentage) else "numeric"
    return format_html("<input{}>", flatatt(attributes))


def drawn_input(row: Row, each: Input, notes: Notes, **others: Any) -> SafeString:
    name, text = row.prefix + each.name, row.texts[each.name]
    if not each.label:
        hidden = '<input type="hidden" name="{}" value="{}" data-field="{}">'
        return format_html(hidden, name, text, each.name)
    attributes = {"id": f"in-{name}", "name": name, "data-field": each.name, **others}
    attributes["aria-describedby"] = f"said-{name}"
    if any(note.tone == "bad" for note in notes.get(name, ())):
        attributes["aria-invalid"] = "true"
    is_tick = isinstance(each.field, Tick)
    return format_html(
        '<div class="tick w{0} {1}"><label class="switch">{4}<span>{3}</span></label>{5}</div>'
        if is_tick
        else '<div class="field w{0} {1}"><label for="in-{2}">{3}</label>{4}{5}</div>',
        each.width,
        f"for-{each.name}",
        name,
        each.label,
        _control(each, text, attributes),
        slot(name, notes),
    )


def drawn_inputs(row: Row, inputs: Iterable[Input], notes: Notes) -> list[SafeString]:
    return [drawn_input(row, each, notes) for each in inputs]


def has_more_to_say(row: Row, notes: Notes) -> bool:
    return any(row.prefix + each.name in notes for each in row.part.more)


def drawn_row(row: Row, notes: Notes, template: str = "") -> dict[str, Any]:
    """`template` is that which such a row is made from."""
    return {
        "prefix": row.prefix,
        "noun": row.part.noun,
        "was": "" if row.was is None else row.was,
        "inputs": drawn_inputs(row, row.part.inputs, notes),
        "more": drawn_inputs(row, row.part.more, notes),
        "is_open": has_more_to_say(row, notes),
        "said": slot(row.prefix, notes),
        "lists": drawn_lists(row, notes, template),
    }


def drawn_lists(row: Row, notes: Notes, within: str = "") -> dict[str, dict[str, Any]]:
    return {
        name: {
            "name": row.prefix + name,
            "template": f"{within}-{name}",
            "add": part.adding,
            "rows": [drawn_row(each, notes, f"{within}-{name}") for each in row.lists[name]],
            "said": slot(row.prefix + name, notes),
        }
        for name, part in row.part.lists.items()
    }


def new_rows(part: Part, within: str = "") -> dict[str, dict[str, Any]]:
    """A blank row of each list, by the name of its template."""
    found = {}
    for name, inner in part.lists.items():
        template = f"{within}-{name}"
        found[template] = drawn_row(Row.showing(inner, inner.new(), prefix=NEW_ROW), {}, template)
        found |= new_rows(inner, template)
    return found
