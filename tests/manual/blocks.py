"""Finds the code blocks of the manual, and the commands in them."""

import re
import shlex
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
PAGES = [
    "README.md",  # First, since it says that the demo's file is new.
    *sorted(
        path.relative_to(ROOT).as_posix()
        for pattern in ("docs/*.md", "cwrportal/api/reference/*.md")
        for path in ROOT.glob(pattern)
    ),
]


def blocks_in(page):
    """Pairs of a language and its text."""
    return re.findall(r"(?ms)^ *```(\w*)\n(.*?)^ *```", (ROOT / page).read_text())


class Command(NamedTuple):
    text: str
    comment: str

    @property
    def calls(self):
        """The words of each program that it starts, less the variables set before it."""
        words = shlex.shlex(self.text, posix=True, punctuation_chars=";&|")
        words.whitespace_split, words.commenters = True, ""
        calls = [[]]
        for word in words:
            if not word.strip(";&|"):
                calls.append([])
            elif calls[-1] or not re.match(r"\w+=", word):
                calls[-1].append(word if calls[-1] else word.rpartition("bin/")[2])
        return [each for each in calls if each]


def commands_in(block):
    """A command goes on after a backslash, and while a quotation is open."""
    text = ""
    for line in block.replace("\\\n", " ").splitlines():
        code, _, comment = f" {line}".partition(" # ")
        text = f"{text}\n{code}".strip()
        try:
            shlex.split(text)
        except ValueError:
            continue
        if text:
            yield Command(text, comment.strip())
        text = ""
    assert not text, f"A quotation is never closed: {text}"
