from pathlib import Path

import pytest

from tests.project.unmarked import unmarked_in

TEMPLATES = Path(__file__).parents[2] / "templates"
FILES = sorted(each for each in TEMPLATES.rglob("*") if each.is_file())


def folder_of(path):
    return path.parent.relative_to(TEMPLATES.parent).as_posix()


@pytest.mark.parametrize("folder", sorted({folder_of(each) for each in FILES}))
def test_all_visible_text_is_marked_for_translation(folder):
    unmarked = [
        f"{folder}/{path.name}:{line}: {text}"
        for path in FILES
        if folder_of(path) == folder
        for line, text in unmarked_in(path.read_text())
    ]

    if unmarked:
        pytest.fail("\n".join(unmarked), pytrace=False)


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("<p>{{ count }} works</p>", "works"),
        ("{% block title %}Files{% endblock %}", "Files"),
        ('<input placeholder="Title">', 'placeholder="Title"'),
        ('<form data-confirm="Remove it?">', 'data-confirm="Remove it?"'),
        ('{% page_header "Files" %}{% endpage_header %}', '"Files"'),
        ('{% include "layout/search.html" with label="File name" %}', '"File name"'),
        ('{{ name|default:"nobody" }}', "nobody"),
        ('{{ is_set|yesno:"Yes,No" }}', "Yes,No"),
        ("{{ count|pluralize }}", "pluralize"),
        ("<code>cwrportal serve</code> starts it", "starts it"),
    ],
)
def test_unmarked_text_is_found_on_its_line(source, found):
    before = "{% blocktranslate trimmed %}\nMarked\n{% endblocktranslate %}\n"

    assert unmarked_in(before + source) == [(4, found)]


def test_marked_text_codes_and_names_in_the_code_pass():
    source = """
        {# A comment #}{% include "layout/search.html" with label=_("File name") name="files" %}
        <a class="{{ is_on|yesno:'on,off' }}" title="{% translate 'Open' %}">ISWC &amp; CWR 2.1</a>
        {{ name|default:_("Nobody") }} <span translate="no">Excel</span>
    """

    assert unmarked_in(source) == []
