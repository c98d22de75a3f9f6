"""Finds the words in a template that a reader would see and a translator would not.

Left alone: codes in capitals, the product's name, and whatever stands in <code>, <pre> or an
element with translate="no".
"""

import re
from html.parser import HTMLParser

from django.template.base import Lexer, TokenType

SEEN = {"alt", "aria-label", "aria-description", "label", "placeholder", "title", "data-label"}
VERBATIM = {"code", "pre", "kbd", "samp"}
STRING = r""""[^"]*"|'[^']*'"""
MARKED = re.compile(rf"_\((?:{STRING})\)")
PRINTED = re.compile(rf"(?:^|\|(?:default|default_if_none|yesno|add|join):)({STRING})")
NOT_PRINTED = {"if", "elif", "url", "static", "extends", "now", "translate"}


def has_words(text):
    return bool(re.search(r"[A-Za-z][a-z]", text.replace("cwrportal", "")))


def is_prose(text):
    """As against a name in the code, such as "portal:home" or "button primary"."""
    return bool(re.match(r"\W*[A-Z]\w*[a-z]|[A-Z]\w* .*[a-z]{2}|.*[a-z]+ [a-z]+ [a-z]+", text))


class Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.found, self.within = [], []

    def handle_starttag(self, tag, attrs):
        if tag in VERBATIM or ("translate", "no") in attrs or tag in self.within[-1:]:
            self.within.append(tag)
            if tag == "input":
                self.within.pop()
            return
        for name, value in attrs:
            is_sentence = name.startswith("data-") and is_prose(value or "")
            if is_sentence or (name in SEEN and has_words(value or "")):
                self.found.append((self.getpos()[0], f'{name}="{value}"'))

    def handle_endtag(self, tag):
        if tag in self.within[-1:]:
            self.within.pop()

    def handle_data(self, data):
        for offset, line in enumerate(data.split("\n")):
            if has_words(line) and not self.within:
                self.found.append((self.getpos()[0] + offset, " ".join(line.split())))


def unmarked_in(source):
    """Pairs of a line number and some text."""
    reader, markup, skipping_to = Reader(), [], None
    for token in Lexer(source).tokenize():
        name = token.contents.partition(" ")[0] if token.token_type == TokenType.BLOCK else ""
        bare = MARKED.sub("_", token.contents)
        shown = " "
        if skipping_to and name != skipping_to:
            shown = "\n" * token.contents.count("\n")
        elif token.token_type == TokenType.TEXT:
            shown = token.contents
        elif token.token_type == TokenType.VAR:
            shown = " ".join(each[1:-1] for each in PRINTED.findall(bare)) or " "
        elif name and name not in NOT_PRINTED:
            skipping_to = f"end{name}" if name in ("blocktranslate", "comment") else None
            given = (each[1:-1] for each in re.findall(STRING, bare))
            reader.found += [(token.lineno, f'"{each}"') for each in given if is_prose(each)]
        if token.token_type != TokenType.TEXT and "|pluralize" in bare:
            reader.found.append((token.lineno, "pluralize"))
        markup.append(shown)
    reader.feed("".join(markup))
    reader.close()
    return sorted(reader.found)
