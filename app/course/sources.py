"""The templates that a course can pick from, and a problem's template with its ranges."""

import json
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.storage.tables.assessments import OwnTemplate, Problem
from app.storage.tables.people import Course
from generator.files import parse_data, read_text
from generator.library import library_files
from generator.template.template import Template, make_template

OWN = "own:"


class Source(NamedTuple):
    name: str
    text: str
    origin: str | None
    shelf: str

    @property
    def template(self) -> Template:
        return template_from(self.text, self.name)


@lru_cache(maxsize=256)
def template_from(text: str, name: str, ranges: str = "{}") -> Template:
    data = parse_data(text)
    return make_template(_with_ranges(data, json.loads(ranges)), name, "")


def _with_ranges(data: dict[str, Any], ranges: Mapping[str, Any]) -> dict[str, Any]:
    for name, drawing in ranges.get("parameters", {}).items():
        kept = {key: x for key, x in data["parameters"][name].items() if key in ("unit", "show")}
        data["parameters"][name] = kept | drawing
    if "family" in ranges:
        data["family"] |= ranges["family"]
    return data


def template_of(problem: Problem, ranges: Mapping[str, Any] | None = None) -> Template:
    chosen = problem.ranges if ranges is None else ranges
    return template_from(problem.source, problem.template, json.dumps(chosen, sort_keys=True))


def site_sources(folder: Path) -> dict[str, Source]:
    """The library, and the templates in the data folder."""
    shelved = [(path, path.parent.name) for path in library_files().values()]
    added = [(path, "") for path in sorted((folder / "templates").glob("*.toml"))]
    return {
        path.stem: Source(path.stem, read_text(path), path.stem, shelf)
        for path, shelf in shelved + added
    }


def starter() -> Source:
    """What a new template begins as."""
    return Source("my-beam", read_text(Path(__file__).parent / "starter.toml"), None, "")


def own_templates_of(db: Session, course: Course) -> list[OwnTemplate]:
    own = select(OwnTemplate).where(OwnTemplate.course_id == course.id)
    return list(db.scalars(own.order_by(OwnTemplate.id)))


def course_sources(db: Session, course: Course) -> dict[str, Source]:
    return {
        f"{OWN}{own.id}": Source(own.name, own.source, own.origin, "")
        for own in own_templates_of(db, course)
    }
