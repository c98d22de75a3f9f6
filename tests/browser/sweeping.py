"""Looks at page after page in light and dark, wide and narrow, loading each only once."""

from pathlib import Path

from axe_playwright_python.base import AXE_SCRIPT

from tests.browser.accessibility import COLOURS
from tests.world import Role

# Tables stack on a phone and the navigation folds away, so these can differ there.
OF_LAYOUT = ["scrollable-region-focusable", "button-name", "link-name"]
LOOKS = [
    ("light, on a desktop", "light", 1280, None),
    ("dark, on a phone", "dark", 390, COLOURS + OF_LAYOUT),
]
_EXAMINE = Path(__file__).with_name("examine.js").read_text()


class Sweep:
    """Gathers faults until `finish`. Errors in the console are left to the `visit` fixture."""

    def __init__(self, visit):
        self.page, self.faults = visit(Role.ANONYMOUS), []
        self._looks, self._client, self._legible = list(LOOKS), None, []
        self.page.add_init_script(f"{AXE_SCRIPT}\n;{_EXAMINE}")  # Sent once, it is compiled once.
        self._put_on(self._looks[0])

    def open(self, client, url):
        """As whoever is signed in to that test client."""
        if client is not self._client:
            cookies = [
                {"name": name, "value": each.value, "domain": "localhost", "path": "/"}
                for name, each in client.cookies.items()
            ]
            self.page.context.clear_cookies()
            self.page.context.add_cookies(cookies)
            self._client = client
        return self.page.goto(url)

    def look(self, client, url):
        response = self.open(client, url)
        self.note()
        return response

    def note(self):
        """The next page starts in the look that this one ends in, which saves a repaint."""
        self._examine(self._looks[0])
        self._looks.reverse()
        self._put_on(self._looks[0])
        self._examine(self._looks[0])

    def finish(self):
        assert not self.faults, "\n".join(self.faults)

    def _put_on(self, look):
        _, scheme, width, _ = look
        self.page.emulate_media(color_scheme=scheme)
        self.page.set_viewport_size({"width": width, "height": 600})

    def _examine(self, look):
        name, _, _, rules = look
        found = self.page.evaluate(
            "([rules, legible]) => examine(rules, new Set(legible.split('\\n')))",
            [rules, "\n".join(self._legible)],
        )
        self._legible += found["legible"]
        self.faults += [f"{self.page.url} {name}: {each}" for each in found["faults"]]
