"""The OpenAPI document, with the catalogue of facts as its schemas."""

from functools import cache
from typing import Any

from fastapi import APIRouter, Response
from fastapi.openapi.utils import get_openapi
from pydantic_core import to_json

from incidents.catalogue import CATALOGUE, FactSpec, FactType
from incidents.facts import MAX_NUMBER, MAX_TEXT_LENGTH
from web.api import filing, reading
from web.api.callers import REQUESTS_PER_MINUTE
from web.api.idempotency import KEPT_FOR
from web.guards import PUBLIC

router = APIRouter()

_DESCRIPTION = f"""\
File, amend and read 火災・災害等即報.

- An unknown fact is absent, never zero. Times are ISO 8601; one with no offset is JST.
- Send an `Idempotency-Key` with each POST. For {KEPT_FOR.days} days, the same user's repeat gets
  the first answer, with `Idempotent-Replayed: true`; another request under that key gets 422.
- Each token may make {REQUESTS_PER_MINUTE:,} requests a minute to each server process.
  A body may be 1 MB.
"""
_SCHEMAS: dict[FactType, dict[str, Any]] = {
    FactType.TEXT: {"type": "string", "minLength": 1},
    FactType.COUNT: {"type": "integer", "minimum": 0, "maximum": MAX_NUMBER},
    FactType.AMOUNT: {"type": "number", "minimum": 0, "maximum": MAX_NUMBER},
    FactType.TIME: {"type": "string", "format": "date-time"},
    FactType.FLAG: {"type": "boolean"},
    FactType.CHOICE: {"type": "string"},
}


@router.get("/api/v1/openapi.json", dependencies=[PUBLIC])
@router.get("/openapi.json", dependencies=[PUBLIC])
def openapi() -> Response:
    return Response(_document(), media_type="application/json")


@cache
def _document() -> bytes:
    document = get_openapi(
        title="Sokuho API",
        version="1",
        description=_DESCRIPTION,
        routes=[*filing.router.routes, *reading.router.routes],
        separate_input_output_schemas=False,
    )
    for operations in document["paths"].values():
        for operation in operations.values():
            operation["operationId"] = operation["operationId"].partition("_api_v1")[0]
    document["security"] = [{"token": []}]
    components = document["components"]
    components["securitySchemes"] = {
        "token": {"type": "http", "scheme": "bearer", "description": "From `sokuho user token`."}
    }
    # pydantic refuses a reference to a schema that it did not make, so the models only name one.
    for schema in components["schemas"].values():
        for field in schema.get("properties", {}).values():
            if name := field.pop("x-schema", None):
                field["$ref"] = f"#/components/schemas/{name}"
    components["schemas"]["Facts"] = {
        "type": "object",
        "description": "The catalogue. `x-forms` lists the forms that a fact belongs to.",
        "properties": {key: _fact(spec) for key, spec in CATALOGUE.items()},
    }
    components["schemas"]["FactChanges"] = {
        "type": "object",
        "description": "As `Facts`; null makes a fact unknown again.",
        "properties": {key: _change(spec) for key, spec in CATALOGUE.items()},
        "additionalProperties": False,
    }
    return to_json(document)


def _fact(spec: FactSpec) -> dict[str, Any]:
    schema = {**_SCHEMAS[spec.type], "title": spec.label, "x-forms": sorted(spec.forms)}
    if spec.unit:
        schema["x-unit"] = spec.unit
    if spec.choices:
        schema["enum"] = list(spec.choices)
        schema["description"] = ", ".join(f"`{k}` {label}" for k, label in spec.choices.items())
    return schema


def _change(spec: FactSpec) -> dict[str, Any]:
    schema = _fact(spec)
    schema["type"] = [schema["type"], "null"]
    if spec.choices:
        schema["enum"].append(None)
    if spec.type is FactType.TEXT:
        schema["maxLength"] = MAX_TEXT_LENGTH
    return schema
