"""The pages. A view reads the request, calls the course's rules, and renders."""

from importlib import import_module
from pkgutil import iter_modules

from flask import Blueprint


def blueprints() -> list[Blueprint]:
    """Each module here has one."""
    return [import_module(f"{__name__}.{each.name}").blueprint for each in iter_modules(__path__)]
