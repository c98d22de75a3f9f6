"""Which of the catalogue's works an entry is: by its number, its ISWC, or its title and writers."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import QuerySet

from ingest.formats.sheet.table import tidy
from works.catalogue.directory import name_key
from works.catalogue.models import CatalogueParty, CatalogueWork, Credit
from works.catalogue.storing import title_key
from works.db.bulk import batches
from works.domain.names import Identity, in_ascii, normalised

_LONGEST_NUMBER = 14


class Wanted(NamedTuple):
    number: str
    iswc: str
    title: str
    writers: list[Identity]


class Found(NamedTuple):
    row: CatalogueWork | None = None
    note: str = ""  # Why it may not be the same work.
    error: str = ""


class _Candidate(NamedTuple):
    pk: int
    number: str
    iswc: str
    title: str


def _spellings(number: str) -> list[str]:
    """A spreadsheet drops leading zeros, and a society is sent capitals."""
    if number.isdecimal():
        return [number, *(number.zfill(n) for n in range(len(number) + 1, _LONGEST_NUMBER + 1))]
    return [number, number.upper(), number.lower()]


def find_works(wanted: Sequence[Wanted], among: QuerySet[CatalogueWork]) -> list[Found]:
    """`among` includes removed works, whose numbers stay theirs."""
    rows = among.defer("search_text", "credits")
    numbers = {spelt for each in wanted if each.number for spelt in _spellings(each.number)}
    by_number = {r.number: r for some in batches(numbers) for r in rows.filter(number__in=some)}
    numbered = [_by_number(each, by_number) if each.number else None for each in wanted]
    rest = [each for each, row in zip(wanted, numbered, strict=True) if not row]
    alike = _Alike(rest, among.filter(is_removed=False))
    likely = [[] if row else alike.to(each) for each, row in zip(wanted, numbered, strict=True)]
    by_id = rows.in_bulk({some[0].pk for some in likely if len(some) == 1})
    found = []
    for each, row, some in zip(wanted, numbered, likely, strict=True):
        if row or not some:
            found.append(Found(row))
        elif each.number and tidy(some[0].number) == each.number and len(some) == 1:
            found.append(Found(by_id[some[0].pk]))  # Its number has spaces that no cell keeps.
        elif each.number:
            note = f"Work {some[0].number} looks the same. This has another number, so it is new."
            found.append(Found(note=note))
        elif len(some) > 1:
            listed = " or ".join(one.number for one in some[:3])
            found.append(Found(error=f"It could be work {listed}. Give it its work number."))
        elif alike.is_certain(each, some[0]):
            found.append(Found(by_id[some[0].pk]))
        else:
            note = (
                f"It is taken for work {some[0].number}, though its title or writers differ in "
                "part. If it is another work, give it a work number of its own."
            )
            found.append(Found(by_id[some[0].pk], note))
    return found


def _by_number(wanted: Wanted, rows: dict[str, CatalogueWork]) -> CatalogueWork | None:
    if row := rows.get(wanted.number):
        return row
    found = [rows[each] for each in _spellings(wanted.number) if each in rows]
    if wanted.number.isdecimal() and wanted.title:  # 7 and 007 may also be two works.
        found = [each for each in found if each.title_key == title_key(wanted.title)]
    return found[0] if found else None


class _Alike:
    def __init__(self, wanted: Sequence[Wanted], works: QuerySet[CatalogueWork]) -> None:
        self._by_iswc: dict[str, list[_Candidate]] = defaultdict(list)
        self._by_title: dict[str, list[_Candidate]] = defaultdict(list)
        self._writers: dict[int, list[tuple[str, str]]] = defaultdict(list)
        columns = works.values_list(*_Candidate._fields).order_by("pk")
        for each in map(_Candidate._make, columns.filter(iswc__in={w.iswc for w in wanted} - {""})):
            self._by_iswc[each.iswc].append(each)
        titles = {title_key(each.title) for each in wanted if each.title}
        for each in map(_Candidate._make, columns.filter(title_key__in=titles)):
            self._by_title[title_key(each.title)].append(each)
        ids = {
            each.pk for some in (*self._by_iswc.values(), *self._by_title.values()) for each in some
        }
        credits = Credit.objects.filter(party__kind=CatalogueParty.Kind.WRITER)
        for some in batches(ids):
            named = credits.filter(work__in=some)
            for pk, *writer in named.values_list(
                "work", "party__name_key", "party__ipi_name_number"
            ):
                self._writers[pk].append((writer[0], writer[1]))

    def _in_common(self, wanted: Wanted, work: _Candidate) -> tuple[bool, bool]:
        """Whether some writer may be the same, and whether all on both sides are."""
        given = {
            (name_key(each), each.ipi_name_number) for each in wanted.writers if each.last_name
        }
        known = self._writers[work.pk]
        same = [
            (one, other)
            for one in given
            for other in known
            if (one[1] == other[1] if one[1] and other[1] else one[0] == other[0])
        ]
        is_all = len({one for one, _ in same}) == len(given) and {o for _, o in same} == set(known)
        return bool(same or {key for key, _ in given} & {key for key, _ in known}), is_all

    def to(self, wanted: Wanted) -> list[_Candidate]:
        some = self._by_iswc.get(wanted.iswc) or [
            each
            for each in (self._by_title.get(title_key(wanted.title), ()) if wanted.title else ())
            if not (wanted.iswc and each.iswc)
            and normalised(each.title) == normalised(wanted.title)  # A key may be cut, or empty.
            and (not wanted.writers or any(self._in_common(wanted, each)))
        ]
        some = [each for each in some if self._in_common(wanted, each)[1]] or some
        return [each for each in some if each.title == wanted.title] or some

    def is_certain(self, wanted: Wanted, work: _Candidate) -> bool:
        has_the_writers = not wanted.writers or self._in_common(wanted, work)[1]
        title = (
            in_ascii(wanted.title).casefold() if work.title.isascii() else wanted.title.casefold()
        )
        return has_the_writers and title in ("", tidy(work.title).casefold())
