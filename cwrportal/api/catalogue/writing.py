"""The catalogue's works, one at a time and in bulk."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.catalogue import shapes
from cwrportal.api.catalogue.reading import described, tagged
from cwrportal.api.errors import faults_by_place
from cwrportal.api.inputs import Input
from cwrportal.api.paging import Page, page_of
from ingest.catalogue.writing import NEW, Entry, write_works
from ingest.edits.typed import problems_of
from works.catalogue.completing import preview_works
from works.catalogue.models import CatalogueWork
from works.catalogue.selectors import flagged, works_in_versions
from works.catalogue.services import remove_work
from works.tenants.errors import AlreadyDecided, Invalid

CHANGE = "change the catalogue"


def _row(pk: int) -> CatalogueWork:
    return get_object_or_404(flagged(CatalogueWork.objects.all()), pk=pk)


def _faults(entry: Entry) -> dict[str, list[str]]:
    faults = {"work.submitter_work_number": [entry.clash]} if entry.clash else {}
    for each in entry.faults:
        faults.setdefault(f"work.{each.path}".rstrip("."), []).append(each.message)
    return faults


def _write(view: TokenView, entry: Entry) -> Any:
    write_works(entries=[entry], by=view.membership, at=timezone.now())
    if entry.clash:
        raise AlreadyDecided(entry.clash)
    if not entry.stored:
        raise Invalid(**_faults(entry))
    return described(view, [_row(entry.stored.id)])[0]


@tagged
class Works(TokenView):
    @extend_schema(
        operation_id="list_catalogue",
        summary="List your own works",
        parameters=[shapes.CatalogueQuery],
        responses={200: page_of(shapes.CatalogueWorkSerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Oldest first. A society has no catalogue, so its list is empty."""
        query = shapes.CatalogueQuery.read(request.query_params)
        page = Page(request, shapes.works_like(query), query, order="pk")
        return page.answer(described(self, page.rows, full=query["full"]))

    @extend_schema(
        operation_id="create_catalogue_work",
        summary="Enter a work",
        request=shapes.NewWorkSerializer,
        responses={201: shapes.CatalogueWorkSerializer} | refusals(403, 409),
    )
    def post(self, request: Request) -> Response:
        """It must pass CWR's edits. With no number, it gets the next free one."""
        self.require_sender(CHANGE)
        work = _write(self, Entry(self.body(shapes.NewWorkSerializer)["work"], NEW))
        return Response(work, 201, headers={"Location": work["url"]})


class RevisionQuery(Input):
    revision = serializers.IntegerField(
        required=False, min_value=1, max_value=2**31 - 1, help_text="Give `work` as it then was."
    )


@tagged
class Work(TokenView):
    @extend_schema(
        operation_id="get_catalogue_work",
        summary="Read one of your works",
        parameters=[RevisionQuery],
        responses={200: shapes.CatalogueWorkSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        row: Any = _row(id)
        wanted = RevisionQuery.read(request.query_params).get("revision", row.revision)
        version = get_object_or_404(row.history, number=wanted).version_id
        row.work = works_in_versions([version])[version]
        return Response(described(self, [row], full=False)[0])

    @extend_schema(
        operation_id="replace_catalogue_work",
        summary="Replace a work",
        request=shapes.ReplacementSerializer,
        responses={200: shapes.CatalogueWorkSerializer} | refusals(403, 409),
    )
    def put(self, request: Request, id: int) -> Response:
        """Send all of it. A removed work comes back."""
        row = _row(id)
        self.require_sender(CHANGE)
        entry = Entry(**self.body(shapes.ReplacementSerializer))
        if entry.work.submitter_work_number not in ("", row.number):
            problem = f'A work keeps its number. Send "{row.number}".'
            raise Invalid(**{"work.submitter_work_number": problem})
        entry.work.submitter_work_number = row.number
        return Response(_write(self, entry))

    @extend_schema(
        operation_id="remove_catalogue_work",
        summary="Remove a work",
        responses={204: None} | refusals(403),
    )
    def delete(self, request: Request, id: int) -> Response:
        """From the catalogue only: its history and its registrations stay."""
        remove_work(row=_row(id), by=self.membership, at=timezone.now())
        return Response(status=204)


def _result(item: Entry | dict[str, list[str]]) -> dict[str, Any]:
    if not isinstance(item, Entry):
        return {"outcome": "refused", "faults": item, "warnings": []}
    warnings = [each for each in item.problems if each not in item.faults]
    result: dict[str, Any] = {"outcome": "refused", "faults": _faults(item), "warnings": warnings}
    if stored := item.stored:
        result |= {"outcome": stored.change.value, "id": stored.id, "revision": stored.revision}
    return result | {"submitter_work_number": item.work.submitter_work_number}


def _read(item: Any) -> Entry | dict[str, list[str]]:
    if not isinstance(item, dict):
        return {"": ['An item is an object, as in {"work": {...}}.']}
    given = shapes.BulkItemSerializer(data=item)
    return Entry(**given.validated_data) if given.is_valid() else faults_by_place(given.errors)


@tagged
class Bulk(TokenView):
    @extend_schema(
        operation_id="write_catalogue_works",
        summary="Write many works",
        request=shapes.BulkSerializer,
        responses={200: shapes.BulkResultsSerializer} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """A work whose number you have is replaced, and any other is entered.

        Each item is stored or refused on its own, so read every result.
        """
        self.require_sender(CHANGE)
        items = [_read(each) for each in self.body(shapes.UnreadBulkSerializer)["items"]]
        entries = [each for each in items if isinstance(each, Entry)]
        write_works(entries=entries, by=self.membership, at=timezone.now())
        return Response(shapes.BulkResultsSerializer({"results": map(_result, items)}).data)


@tagged
class Check(TokenView):
    @extend_schema(
        operation_id="check_catalogue_work",
        summary="Check a work without storing it",
        request=shapes.WorkCheckSerializer,
        responses={200: shapes.CheckedWorkSerializer} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """Its chains of title as they would be derived, and what the edits find."""
        self.require_sender("check works")
        given, mine = self.body(shapes.WorkCheckSerializer), self.membership.tenant_id
        (work,) = preview_works(publisher_id=mine, works=[given["work"]], on=timezone.localdate())
        checked = {"work": work, "problems": problems_of(work, given.get("society", ""))}
        return Response(shapes.CheckedWorkSerializer(checked).data)
