"""Times every kind of page that a user reaches by links from the home page, and the API's lists."""

import json
import re
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from html import unescape
from urllib.parse import urljoin, urlsplit

from benchmarks.bench import timed
from benchmarks.site import Redirected, Site, SiteFailed

SEARCHES = ("river", "zzyzx", "silver+river+song")  # Common, absent, and several words.
_NO_PAGE = re.compile(
    r"^/(static|api|account)/|/replies/|as-sent|findings|file/|table/|download|xlsx|csv|template|sheet/"
)
_DEEPEST = 3
_HOPELESS = 2  # Seconds.


def _kind_of(url: str) -> str:
    return re.sub(r"[0-9]+", "0", url)


def _open(opening: Callable[[], bytes]) -> tuple[bytes, float]:
    """The second opening is the one timed, unless the first was too slow to be worth repeating."""
    began = time.perf_counter()
    content, first = opening(), time.perf_counter() - began
    return content, first if first > _HOPELESS else timed(opening)


def time_pages(site: Site, email: str, home: str) -> dict[str, float]:
    """Seconds, by address."""
    site.open_page(home, email)  # Signs in.
    seconds, seen, waiting = {}, {_kind_of(home)}, deque([(home, 0)])
    while waiting:
        url, depth = waiting.popleft()
        with suppress(Redirected):
            content, seconds[url] = _open(partial(site.open_page, url, email))
            page = content.decode(errors="replace")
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


def time_lists(site: Site) -> dict[str, float]:
    """Those that take no id and are open to the site's token: two pages, searches and `show`."""
    seconds = {}
    for path, methods in json.loads(site.call("/api/v1/openapi.json"))["paths"].items():
        takes = {each["name"]: each for each in methods.get("get", {}).get("parameters", ())}
        if "{" in path or "cursor" not in takes:
            continue
        try:
            content, seconds[path] = _open(partial(site.call, path))
        except SiteFailed:
            raise
        except AssertionError:  # It is for staff, or needs a parameter.
            continue
        queries = [f"search={words}" for words in SEARCHES if "search" in takes]
        if "show" in takes:
            queries += [f"show={each}" for each in takes["show"]["schema"].get("enum", ())]
        if following := json.loads(content)["next"]:
            queries.append(urlsplit(following).query)
        for url in (f"{path}?{query}" for query in queries):
            _, seconds[url] = _open(partial(site.call, url))
    return seconds
