"""Gathers the subjects' models, so that the app has one migration history."""

import ingest.pipeline.models
import ingest.replies.models
import ingest.review.models
import ingest.uploads.models  # noqa: F401
