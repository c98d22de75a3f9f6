"""Gathers the subjects' models, so that the app has one migration history."""

import ingest.answers.models
import ingest.conversions.models
import ingest.delivery.models
import ingest.iswc.models
import ingest.iswc_requests.models
import ingest.jobs.models
import ingest.pipeline.models
import ingest.replies.models
import ingest.review.models
import ingest.sending.models
import ingest.sftp.models
import ingest.sheets.models
import ingest.uploads.models
import ingest.verifying.models
