"""Times every kind of page that a user reaches by links from the home page, and its searches."""

import re
from collections import deque
from contextlib import suppress
from functools import partial
from html import unescape
from urllib.parse import urljoin, urlsplit

from benchmarks.bench import timed
from benchmarks.site import Redirected, Site

SEARCHES = ("river", "zzyzx", "silver+river+song")  # Common, absent, and several words.
_NO_PAGE = re.compile(
    r"^/(static|api|account|replies)/|as-sent|findings|file/|table/|download|xlsx|csv|template|sheet/"
)
_DEEPEST = 3


def _kind_of(url: str) -> str:
    return re.sub(r"[0-9]+", "0", url)


def time_pages(site: Site, email: str, home: str) -> dict[str, float]:
    """The second opening of each, by its address."""
    seconds, seen, waiting = {}, {_kind_of(home)}, deque([(home, 0)])
    while waiting:
        url, depth = waiting.popleft()
        with suppress(Redirected):
            page = site.open_page(url, email).decode(errors="replace")
            seconds[url] = timed(partial(site.open_page, url, email))
            for link in _links(url, page) if depth < _DEEPEST else ():
                if _kind_of(link) not in seen:
                    seen.add(_kind_of(link))
                    waiting.append((link, depth + 1))
    return seconds


def _links(url: str, page: str) -> list[str]:
    """Filters are tried one at a time."""
    if urlsplit(url).query:
        return []
    found = [urljoin(url, unescape(each)) for each in re.findall(r'<a [^>]*href="([^"#]+)', page)]
    if page.count('name="q"') > url.startswith("/admin/"):  # The admin's sidebar has one too.
        found += [f"{url}?q={words}" for words in SEARCHES]
    return [each for each in found if each.startswith("/") and not _NO_PAGE.search(each)]
