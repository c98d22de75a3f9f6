"""Lists go by cursor: nothing is counted or skipped, so the last page is as quick as the first."""

from base64 import urlsafe_b64decode, urlsafe_b64encode
from collections.abc import Sequence
from typing import Any, Generic, TypeVar

from django.db.models import Model, QuerySet
from drf_spectacular.utils import extend_schema_serializer, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from cwrportal.api.inputs import Input
from cwrportal.web.paging import LARGEST_ID

M = TypeVar("M", bound=Model)


class PageQuery(Input):
    cursor = serializers.CharField(required=False, help_text="Comes with `next`. Never make one.")
    limit = serializers.IntegerField(
        default=100, min_value=1, max_value=1000, help_text="The most results on a page."
    )

    def validate_cursor(self, cursor: str) -> int:
        try:
            key = int(urlsafe_b64decode(cursor + "==").decode().partition("after ")[2])
        except ValueError:
            key = -1
        if not 0 <= key <= LARGEST_ID:
            raise serializers.ValidationError(
                "This is not a cursor of ours. Follow `next` as it is, or start again without one."
            )
        return key


class Page(Generic[M]):
    """`order` names a whole number that is unique among the rows and never changes."""

    def __init__(
        self, request: Request, rows: QuerySet[M], query: dict[str, Any], *, order: str
    ) -> None:
        self.order, limit = order, query["limit"]
        found = list(self._after(rows, query.get("cursor"))[: limit + 1])
        self.rows, self.next = found[:limit], None
        if len(found) > limit:
            cursor = urlsafe_b64encode(f"after {self._key_of(self.rows[-1])}".encode())
            self.next = replace_query_param(
                request.build_absolute_uri(), "cursor", cursor.decode().rstrip("=")
            )

    def _after(self, rows: QuerySet[M], key: int | None) -> QuerySet[M]:
        if key is not None:
            name = self.order.removeprefix("-")
            rows = rows.filter(**{f"{name}__{'gt' if name == self.order else 'lt'}": key})
        return rows.order_by(self.order)

    def _key_of(self, row: M) -> int:
        return int(getattr(row, self.order.removeprefix("-")))

    def answer(self, results: Sequence[Any] | Any) -> Response:
        return Response({"next": self.next, "results": results})


class RankedPage(Page[M]):
    """Highest first by `order`, a small number that rows may share, and then oldest first."""

    _IDS = 2**48

    def _after(self, rows: QuerySet[M], key: int | None) -> QuerySet[M]:
        if key is not None:
            rank, pk = divmod(key, self._IDS)
            rows = rows.filter(**{f"{self.order}__lte": rank})
            rows = rows.exclude(**{self.order: rank}, pk__lte=pk)
        return rows.order_by(f"-{self.order}", "pk")

    def _key_of(self, row: M) -> int:
        return int(getattr(row, self.order) * self._IDS + row.pk)


class CountedPage(Page[Any]):
    """For sums, which have no key: the cursor counts rows. They keep their own order."""

    def _after(self, rows: QuerySet[Any], key: int | None) -> QuerySet[Any]:
        self._start = min(key or 0, 2**31)
        return rows[self._start :]

    def _key_of(self, row: Any) -> int:
        return self._start + len(self.rows)


def page_of(row: type[serializers.Serializer[Any]]) -> Any:
    """For the OpenAPI description."""
    fields: dict[str, Any] = {
        "next": serializers.URLField(allow_null=True, help_text="Null on the last page."),
        "results": row(many=True),
    }
    page = inline_serializer(f"{row.__name__.removesuffix('Serializer')}Page", fields)
    return extend_schema_serializer(many=False)(type(page))
