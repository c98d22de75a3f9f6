"""Reading the admin's pages as a clerk does."""

import html
import re

from django.utils.html import strip_tags


def text_of(response):
    return " ".join(html.unescape(strip_tags(response.text)).split())


def listed(client, address, **query):
    """The names of the rows that a list shows."""
    response = client.get(f"/admin/{address}/", query)
    assert (response.status_code, response.context["cl"].problems) == (200, [])
    return [str(row) for row in response.context["cl"].result_list]


def follow(client, response, words):
    """The first link that says this."""
    for address, label in re.findall(r'<a [^>]*href="([^"]+)"[^>]*>(.*?)</a>', response.text, re.S):
        if words in strip_tags(label):
            here = response.request["PATH_INFO"] if address.startswith("?") else ""
            return client.get(here + html.unescape(address))
    raise AssertionError(f"No link says {words!r}.")
