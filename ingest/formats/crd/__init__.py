"""Royalty statements in PRS's CRD 4+. No real file was available: see docs/royalties.md."""
