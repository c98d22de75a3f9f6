from django.http import FileResponse
from django.shortcuts import get_object_or_404
from rest_framework.request import Request

from cwrportal.api.base import TokenView, download
from cwrportal.web import downloads
from ingest.replies.selectors import written_replies
from ingest.uploads.selectors import submissions

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class ReplyFile(TokenView):
    @download("Uploads", "download_reply", "Download an ACK")
    def get(self, request: Request, id: int) -> FileResponse:
        """An ACK, as a plain CWR file. An upload's `replies` give its address."""
        return downloads.reply_file(get_object_or_404(written_replies(), pk=id))


class FileAsSent(TokenView):
    @download("Uploads", "download_upload", "Download a file as it was sent")
    def get(self, request: Request, id: int) -> FileResponse:
        """The same bytes, zipped if they came zipped."""
        return downloads.file_as_sent(get_object_or_404(submissions(), pk=id))


class Sheet(TokenView):
    @download("Uploads", "download_findings_sheet", "Download an upload's findings", _XLSX)
    def get(self, request: Request, id: int) -> FileResponse:
        """A spreadsheet with a row for each finding so far."""
        return downloads.findings_sheet(get_object_or_404(submissions(), pk=id))
