"""The OpenAPI description, read off the routes so that the two cannot differ."""

import re
from collections.abc import Callable
from typing import Any

from flask import Flask
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from app.web.api.shapes import Failure

_PARAMETER = re.compile(r"<(\w+:)?(\w+)>")
_SCHEMAS = "#/components/schemas/{model}"


def _content(shape: type[BaseModel]) -> dict[str, Any]:
    return {"application/json": {"schema": {"$ref": _SCHEMAS.format(model=shape.__name__)}}}


def _operation(rule: str, view: Callable[..., Any]) -> dict[str, Any]:
    takes, gives = view.__dict__["shapes"]
    parameters = [
        {"name": name, "in": "path", "required": True, "schema": {"type": kind}}
        for converter, name in _PARAMETER.findall(rule)
        for kind in ["integer" if converter else "string"]
    ]
    operation: dict[str, Any] = {
        "operationId": view.__name__,
        "summary": view.__doc__,
        "parameters": parameters,
        "responses": {
            "200": {"description": "Success.", "content": _content(gives)},
            "default": {
                "description": "401 without a valid token, 404 for what is not there or not yours, "
                "413 or 422 for bad input.",
                "content": _content(Failure),
            },
        },
    }
    if takes:
        operation["requestBody"] = {"required": True, "content": _content(takes)}
    return {"post" if takes else "get": operation}


def described(app: Flask) -> dict[str, Any]:
    views = {rule.rule: app.view_functions[rule.endpoint] for rule in app.url_map.iter_rules()}
    views = {rule: view for rule, view in views.items() if "shapes" in view.__dict__}
    shapes = [Failure, *(s for view in views.values() for s in view.__dict__["shapes"] if s)]
    _, schemas = models_json_schema([(s, "validation") for s in shapes], ref_template=_SCHEMAS)
    return {
        "openapi": "3.1.0",
        "info": {"title": "Loadcase", "version": "1"},
        "security": [{"token": []}],
        "paths": {_PARAMETER.sub(r"{\2}", rule): _operation(rule, v) for rule, v in views.items()},
        "components": {
            "schemas": schemas["$defs"],
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }
