from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.staff import acting
from works.registry.models import Claim, Work
from works.registry.selectors import work_numbered


class ReasonForm(acting.Form):
    reason = forms.CharField(
        label=gettext_lazy("Reason (optional)"),
        help_text=gettext_lazy("It goes in the audit log."),
        required=False,
        widget=forms.Textarea(attrs={"rows": 2}),
    )


class OtherWorkForm(acting.Form):
    """Its `number` comes out as a Work."""

    number = forms.CharField(
        label=gettext_lazy("Number of the other work"),
        help_text=gettext_lazy("You will see the two side by side before anything changes."),
        max_length=40,
    )

    def __init__(self, work: Work, data: Any) -> None:
        super().__init__(data)
        self.work = work

    def clean_number(self) -> Work:
        other = work_numbered(self.work.society_id, self.cleaned_data["number"])
        if not other:
            raise forms.ValidationError(
                _("No work has this number. Give one of your own, such as %(work)s.")
                % {"work": self.work.number}
            )
        if other == self.work:
            raise forms.ValidationError(_("This number names the same work. Give another's."))
        return other


class SplitForm(ReasonForm):
    claims = forms.MultipleChoiceField(
        label=gettext_lazy("Claims that are for a different work"),
        help_text=gettext_lazy("Leave at least one behind."),
        widget=forms.CheckboxSelectMultiple,
        error_messages={
            "required": gettext_lazy("Tick the claims to split off."),
            "invalid_choice": gettext_lazy(
                "One of these is no longer a live claim on this work. Choose again."
            ),
        },
    )
    field_order = ("claims", "reason")

    def __init__(self, live: Sequence[Claim], data: Any) -> None:
        super().__init__(data)
        self.live = {str(claim.pk): claim for claim in live}
        self.fields["claims"].choices = [  # type: ignore[attr-defined]
            (pk, f"{claim.account} ({claim}): {claim.version.title} · {claim.version.credits}")
            for pk, claim in self.live.items()
        ]

    def clean_claims(self) -> list[Claim]:
        return [self.live[pk] for pk in self.cleaned_data["claims"]]
