"""Puts what the edits find in a work at the cell that it came from."""

from collections.abc import Iterator

from ingest.edits.findings import WARNING
from ingest.edits.typed import Problem, problems_of
from ingest.formats.sheet.catalogue.entries import Fault, Item
from ingest.formats.sheet.catalogue.holdings import ASSIGNED, OWN, is_same, publisher_in
from ingest.formats.sheet.catalogue.merging import Draft
from works.domain.shares import SHARE_FIELDS
from works.domain.work import Work

_OF_A_WRITER = dict(zip(SHARE_FIELDS, OWN, strict=True))
_OF_A_PUBLISHER = {
    "ipi_name_number": "publisher_ipi",
    **{f"{right}_society": f"publisher_{right}_society" for right in ("pr", "mr", "sr")},
    **{f"{right}_share": f"publisher_{right}" for right in ("pr", "mr", "sr")},
}
_OF_ALL_WRITERS = {"NWRT015": "designation", "NWRT042": "designation", "NWRT032": "controlled"}
_SHARES = ("contribution", *OWN, *ASSIGNED)
_ELSEWHERE = " This is not in the sheet: correct it in the catalogue before you send the work."


def _source(draft: Draft, work: Work, problem: Problem) -> tuple[Item | None, str]:
    """No item: it is about a publisher that came from the catalogue."""
    first, _, rest = problem.path.partition(".")
    index, _, name = rest.partition(".")
    writers = draft.entry.writers
    if not index:
        is_of_shares = first in ("writers", "publishers") and writers
        name = _OF_ALL_WRITERS.get(problem.edit, "contribution")
        return (writers[0], name) if is_of_shares else (draft.entry.work, first)
    if first == "publishers":
        publisher = work.publishers[int(index)]
        for item in [] if work.chains_are_derived and publisher.controlled else writers:
            if (named := publisher_in(item)) and is_same(named, publisher):
                return item, _OF_A_PUBLISHER.get(name, "publisher_name")
        return None, ""
    sources = draft.sources.get(first, [])
    if not (source := sources[int(index)] if int(index) < len(sources) else None):
        return draft.entry.work, ""
    if name.endswith("society_agreement_number"):
        return source, "saan"
    name = _OF_A_WRITER.get(name, name)
    return source, name if name in source.columns else next(iter(source.cells), "")


def edit_faults(draft: Draft, work: Work) -> Iterator[Fault]:
    """`work` is the draft, completed. A fault that the work had before does not stop an update."""
    if not (problems := problems_of(work)):
        return
    before = {_kind(each) for each in problems_of(draft.base)} if draft.base else set()
    taken = {(each.sheet, each.row, each.column) for each in draft.faults if each.is_error}
    writers = draft.entry.writers
    has_bad_share = any(each.fault(name, "")[:3] in taken for each in writers for name in _SHARES)
    for problem in problems:
        item, name = _source(draft, work, problem)
        is_error = bool(item) and problem.severity is not WARNING and _kind(problem) not in before
        message = problem.message + _ELSEWHERE * (not item)
        fault = (item or draft.entry.work).fault(
            name, message, is_error=is_error, edit=problem.edit
        )
        follows = fault[:3] in taken or (has_bad_share and name == "contribution")
        if not follows:
            yield fault


def _kind(problem: Problem) -> tuple[str, str]:
    return problem.edit, problem.message if not problem.edit else problem.path
