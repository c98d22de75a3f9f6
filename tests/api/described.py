"""A client that holds every answer to the API's own description."""

import re
from functools import cache

from django.test import Client
from django.urls import resolve
from jsonschema import Draft4Validator


def with_nulls(schema):
    """OpenAPI 3.0 as plain JSON Schema."""
    if not isinstance(schema, dict):
        return schema
    plain = {key: with_nulls(value) for key, value in schema.items()}
    return {"anyOf": [plain, {"type": "null"}]} if schema.get("nullable") else plain


@cache
def description():
    return with_nulls(Client().get("/api/v1/openapi.json").json())


class Described:
    def __init__(self, world, role):
        self.client = world.api(role)

    def _checked(self, response, status):
        assert response.status_code == status, response.text
        route = resolve(response.request["PATH_INFO"]).route
        route = re.sub(r"<\w+:(\w+)>", r"{\1}", route)
        operation = description()["paths"][f"/{route}"][response.request["REQUEST_METHOD"].lower()]
        schema = operation["responses"][str(status)]["content"]["application/json"]["schema"]
        Draft4Validator(schema | description()).validate(response.json())
        return response.json()["error"] if status >= 400 else response.json()

    def get(self, path, status=200, /, **query):
        return self._checked(self.client.get(f"/api/v1/{path}", query), status)

    def listed(self, path, /, **query):
        return self.get(path, **query)["results"]

    def post(self, path, status=200, /, **body):
        kind = {} if "file" in body else {"content_type": "application/json"}
        return self._checked(self.client.post(f"/api/v1/{path}", body, **kind), status)

    def put(self, path, status=200, /, **body):
        return self._checked(self.client.put(f"/api/v1/{path}", body, "application/json"), status)
