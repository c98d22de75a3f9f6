"""How far a long piece of work has come."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.outputs import Output
from ingest.jobs.models import Job


class JobSerializer(Output):
    id = serializers.IntegerField()
    state = serializers.ChoiceField(Job.State.choices, help_text="`failed` is a fault of ours.")
    progress = serializers.FloatField(help_text="From 0 to 1.")
    problem = serializers.CharField(help_text="Why it was refused, and what to do.")


class Progress(TokenView):
    @extend_schema(
        operation_id="get_job",
        summary="A job's progress",
        tags=["Jobs"],
        responses={200: JobSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """Routes that start long work answer with a `job`. Ask here until it has ended."""
        return Response(JobSerializer(get_object_or_404(Job.objects, pk=id)).data)
