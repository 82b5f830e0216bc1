"""This package's layouts, filled in."""

from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader

from generator.text.inline import plain
from grader.exercise import LAYOUTS, equip
from grader.paper import geometry
from grader.paper.sheet import Cover

_OWN = Path(__file__).parent / "layouts"
STYLE = _OWN / "class.css"


def shortened(text: str, most: int) -> str:
    """
    >>> shortened("Ada\\n Lovelace", 12), shortened("Ada Lovelace", 8)
    ('Ada Lovelace', 'Ada Lov…')
    """
    line = " ".join(text.split())
    return line if len(line) <= most else f"{line[: most - 1]}…"


@cache
def _layouts() -> Environment:
    environment = equip(Environment(loader=FileSystemLoader([_OWN, LAYOUTS]), autoescape=True))
    environment.filters.update(shortened=shortened, inline=lambda row: plain(row).strip())
    return environment


def document(layout: str, cover: Cover | None, paper: str, **values: object) -> str:
    exam = " · ".join(filter(None, [cover.course, cover.title, cover.date])) if cover else ""
    page = {"paper": geometry.paper_named(paper), "geometry": geometry}
    return _layouts().get_template(layout).render(cover=cover, exam=exam, **page, **values)
