"""Gathers the subjects' Celery tasks, where Celery looks for them."""

import ingest.answers.tasks
import ingest.archives.tasks
import ingest.catalogue.tasks
import ingest.conversions.tasks
import ingest.delivery.tasks
import ingest.iswc.tasks
import ingest.iswc_requests.tasks
import ingest.jobs.tasks
import ingest.parties.tasks
import ingest.pipeline.tasks
import ingest.sending.tasks
import ingest.sftp.tasks
import ingest.sheets.tasks
import ingest.statements.tasks
import ingest.verifying.tasks
