"""What the editor says about the work as it stands: beside each input, and in summary."""

from collections import defaultdict
from typing import NamedTuple

from django.utils.translation import gettext

from cwrportal.portal.editor.drawing import Note
from cwrportal.portal.editor.reading import Reading
from cwrportal.portal.editor.rows import Row
from cwrportal.web.display.codes import glossed
from cwrportal.web.display.facts import affiliation
from ingest.editing.services import Review
from ingest.edits.typed import Problem
from works.catalogue.models import CatalogueParty
from works.domain.names import normalised

# Only not yet typed. Until a save is tried they are listed, but no input turns red.
_NOT_YET = frozenset({"NWRF001", "NWRT012", "SWRF003"})


class Point(NamedTuple):
    place: str
    where: str  # In words.
    text: str
    tone: str
    edit: str = ""


class Feedback:
    def __init__(self, root: Row, reading: Reading, review: Review, *, is_saving: bool) -> None:
        self.notes: dict[str, list[Note]] = defaultdict(list)
        self.points: list[Point] = []
        self._reading, self._work, self._is_saving = reading, review.work, is_saving
        self._rows = {row.prefix: row for row in root}
        for place, messages in reading.errors.items():
            self.add(place, " ".join(messages))
        for tone, problems in (("bad", review.faults), ("warn", review.advice)):
            for problem in problems:
                self._add_problem(problem, tone)
        self._say_who_is_meant()

    @property
    def faults(self) -> int:
        return sum(point.tone != "warn" for point in self.points)

    @property
    def warnings(self) -> int:
        return len(self.points) - self.faults

    @property
    def is_only_unfinished(self) -> bool:
        return bool(self.faults) and all(point.tone != "bad" for point in self.points)

    def add(
        self, place: str, text: str, tone: str = "bad", edit: str = "", where: str = ""
    ) -> None:
        if not any((each.place, each.text) == (place, text) for each in self.points):
            self.points.append(Point(place, where or self._where(place), text, tone, edit))
            if tone != "quiet":
                self.notes[place].append(Note(text, tone))

    def _add_problem(self, problem: Problem, tone: str) -> None:
        if not self._work.writers and problem.path.startswith(("writers", "publishers")):
            if problem.edit != "NWRT012":
                return
        elif not self._work.writers and not problem.path:
            return
        place, where = self._reading.place_of(problem.path), ""
        if place in self._reading.errors:  # It was judged as it was before.
            return
        name, n, *_ = [*problem.path.split("."), ""]
        if name == "publishers" and self._work.chains_are_derived:
            place, where = (
                "chains",
                self._work.publishers[int(n)].name if n else gettext("Chains of title"),
            )
        is_early = problem.edit in _NOT_YET and not self._is_saving
        self.add(
            place, glossed(problem.message), "quiet" if is_early else tone, problem.edit, where
        )

    def _where(self, place: str) -> str:
        prefix, dot, name = place.rpartition(".")
        row = self._rows[prefix + dot]
        label = next((each.label for each in row.part.all_inputs if each.name == name), "")
        if name in row.part.lists:
            label = row.part.lists[name].plural
        outer = self._rows[".".join(prefix.split(".")[:2]) + dot]
        names = (outer.texts.get(each, "") for each in ("first_name", "last_name", "name"))
        whose = " ".join(names).strip() or outer.part.noun if prefix else ""
        return " · ".join(filter(None, (str(whose), label.removesuffix(" %")))) or gettext(
            "The work"
        )

    def _say_who_is_meant(self) -> None:
        """Royalties follow the party's number, so it must be plain who a row has been taken for."""
        numbers = [writer.party_number for writer in self._work.writers]
        known = {row.number: row for row in CatalogueParty.objects.filter(number__in=numbers)}
        for typed, writer in zip(self._reading.work.writers, self._work.writers, strict=True):
            said = self.notes[self._reading.row_of(typed).prefix]
            if not (party := known.get(writer.party_number)):
                if writer.last_name and writer.party_number:
                    said.append(
                        Note(gettext("New. Saving adds this writer to your writers."), "quiet")
                    )
            elif party.ipi_name_number not in ("", writer.ipi_name_number):
                text = gettext(
                    "In your catalogue, %(party)s (%(number)s) has IPI %(ipi_name_number)s. "
                    "For someone else, add a row."
                ) % {
                    "party": party,
                    "number": party.number,
                    "ipi_name_number": party.ipi_name_number,
                }
                said.append(Note(text, "warn"))
            elif normalised(str(party)) != normalised(str(writer.identity)):
                text = gettext(
                    "Taken for your writer %(party)s (%(number)s). For someone else, add a row."
                ) % {"party": party, "number": party.number}
                said.append(Note(text, "warn"))
            else:
                ipi = writer.ipi_name_number and f"IPI {writer.ipi_name_number}"
                facts = (
                    gettext("Known as %(number)s") % {"number": party.number},
                    ipi,
                    affiliation(writer.pr_society),
                )
                said.append(Note(" · ".join(filter(None, facts)), "quiet"))
