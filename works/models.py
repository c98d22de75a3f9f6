"""Gathers the subjects' models, so that the app has one migration history."""

import works.agreements.models
import works.audit.models
import works.catalogue.models
import works.conflicts.models
import works.iswc.models
import works.parties.models
import works.people.models
import works.registry.models
import works.royalties.models
import works.standings.models
import works.tenants.models
