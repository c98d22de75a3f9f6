"""The API's description of itself: an OpenAPI document, and pages that are drawn from it."""
