"""Reading a page as its user would."""

import re
from html import unescape
from html.parser import HTMLParser

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils.html import strip_tags

from tests.builders import a_work
from tests.world import SOCIETY

AN_AGREEMENT = {
    "society": SOCIETY,
    "submitter_agreement_number": "TYPED1",
    "agreement_type": "OG",
    "start_date": "2020-01-01",
    "post_term_status": "N",
    "prior_royalty_status": "N",
    "number_of_works": "1",
    "assignors-0-last_name": "Sórrel",
    "assignors-0-first_name": "Ivy",
    "assignors-0-party_number": "W77",
    "assignors-0-pr_share": "66,67",
    "assignors-0-pr_society": "prs",
    "acquirers-0-last_name": "Teasel Music",
    "acquirers-0-party_number": "P77",
    "acquirers-0-pr_share": "33.33%",
    "acquirers-0-pr_society": "PRS (052)",
    "territories-0-inclusion_indicator": "I",
    "territories-0-tis_code": "World",
    "territories-1-inclusion_indicator": "E",
    "territories-1-tis_code": "germany",
}


class _Inputs(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.select = {}, None

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "input":
            self.values[attrs["name"]] = attrs.get("value", "")
        elif tag in ("select", "datalist"):
            self.select = attrs.get("name")
        elif (
            tag == "option"
            and self.select
            and ("selected" in attrs or self.select not in self.values)
        ):
            self.values[self.select] = attrs["value"]


def inputs_of(response):
    """What a browser would send from the page as it stands."""
    parser = _Inputs()
    parser.feed(response.text)
    return parser.values


def queries(client, url):
    with CaptureQueriesContext(connection) as captured:
        assert client.get(url).status_code == 200
    return len(captured)


def text_of(response):
    return " ".join(unescape(strip_tags(response.text.replace("<", " <"))).split())


def link(response, rel):
    found = re.search(f'rel="{rel}" href="([^"#]*)', response.text)
    return found and unescape(found[1])


def a_rejected_work(number="BAD", title="BROKEN"):
    return a_work(number, title).set("SPT", tis_code="9999")
