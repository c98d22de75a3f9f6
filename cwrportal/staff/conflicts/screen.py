"""The queue of cases, and the routes of their pages."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import URLPattern
from django.utils import timezone
from django.utils.html import format_html_join
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from cwrportal.staff import cells
from cwrportal.staff.conflicts import casework, ruling
from cwrportal.staff.conflicts.filters import CaseFilters, order_of
from cwrportal.staff.conflicts.page import case_page, priority_badge
from cwrportal.staff.conflicts.together import rule_on_all
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from cwrportal.templatetags.cwr import badge
from cwrportal.web.display.cases.wording import reach_of, size_of
from works.conflicts import selectors
from works.conflicts.models import Conflict
from works.local import writing


class Conflicts(Screen):
    slug, title = "conflicts", gettext_lazy("Conflicts")
    when_empty = gettext_lazy(
        "No case is open. One opens by itself when two claims on a work overlap."
    )
    filters = CaseFilters
    is_queue = True
    list_display = ("case", "between", "dispute", "due", "handling")
    change_list_template = "staff/conflicts/queue.html"

    def get_queryset(self, request: HttpRequest) -> Rows:
        return selectors.conflicts()

    def order_for(self, chosen: dict[str, Any]) -> Sequence[str]:
        return order_of(chosen)

    def complete(self, rows: Sequence[Any]) -> None:
        names = selectors.publishers_in(rows)
        for case in rows:
            case.publishers = names[case.pk]

    @admin.display(description=gettext_lazy("Case"))
    def case(self, row: Any) -> str:
        number = _("Case %(number)s") % {"number": row.pk}
        return cells.with_note(cells.link_in_queue(row), f"{number} · {row.work.number}")

    @admin.display(description=gettext_lazy("Between"))
    def between(self, row: Any) -> str:
        return cells.stacked(format_html_join("", "<span>{}</span>", zip(row.publishers)), "")

    @admin.display(description=gettext_lazy("Dispute"))
    def dispute(self, row: Conflict) -> str:
        return cells.with_note(size_of(row), reach_of(row))

    @admin.display(description=gettext_lazy("Deadline"))
    def due(self, row: Conflict) -> str:
        if not row.is_open:
            return cells.with_note(
                cells.badge(badge(_("Closed"), "good")), row.get_ending_display()
            )
        day = timezone.localdate(row.deadline)
        days = (day - timezone.localdate()).days
        left = (
            ngettext("in %(count)s day", "in %(count)s days", days)
            % {"count": writing.number(days)}
            if days
            else _("today")
        )
        note = cells.badge(badge(_("Overdue"), "bad")) if row.is_overdue else left
        return cells.with_note(writing.short_day(day), note)

    @admin.display(description=gettext_lazy("Priority"))
    def handling(self, row: Conflict) -> str:
        priority = cells.badge({"badge": priority_badge(row)})
        return cells.with_note(priority, row.assignee or _("Unassigned"))

    def get_urls(self) -> list[URLPattern]:
        return [
            *super().get_urls(),
            self.route("<int:pk>/", case_page, "change"),
            self.route("evidence/<int:pk>/", casework.download, "evidence"),
            self.post_route("<int:pk>/message/", partial(casework.write, is_note=False), "message"),
            self.post_route("<int:pk>/note/", partial(casework.write, is_note=True), "note"),
            self.post_route("<int:pk>/attach/", casework.attach, "attach"),
            self.post_route("<int:pk>/handle/", casework.handle, "handle"),
            self.post_route("<int:pk>/rule/", ruling.rule, "rule"),
            self.post_route("<int:pk>/reopen/", ruling.reopen, "reopen"),
            self.form_route("together/", rule_on_all, "together"),
        ]
