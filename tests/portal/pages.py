"""Reading a page as its user would."""

import re
from html import unescape

from django.utils.html import strip_tags

from tests.builders import a_work


def text_of(response):
    return " ".join(unescape(strip_tags(response.text.replace("<", " <"))).split())


def link(response, rel):
    found = re.search(f'rel="{rel}" href="([^"#]*)', response.text)
    return found and unescape(found[1])


def a_rejected_work(number="BAD", title="BROKEN"):
    return a_work(number, title).set("SPT", tis_code="9999")
