"""Find a template: in the library by its id, or in a file."""

import difflib
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import templates
from engine.errors import InvalidError, in_source
from generator.files import parse_toml, read_data, read_text
from generator.template.parameters import Value
from generator.template.template import Template, make_template


@cache
def library_files() -> dict[str, Path]:
    return {path.stem: path for path in sorted(Path(templates.__file__).parent.glob("*/*.toml"))}


@cache
def library_template(template_id: str) -> Template:
    data = parse_toml(read_text(library_files()[template_id]))
    template = make_template(data, template_id, template_id)
    template.shelf = library_files()[template_id].parent.name
    return template


def library() -> list[Template]:
    return [library_template(template_id) for template_id in library_files()]


def own_templates(folder: Path) -> list[Template]:
    return [_from_file(str(path)) for path in sorted(folder.glob("*.toml"))]


def find_template(name: str, settings: Mapping[str, Value] | None = None) -> Template:
    template = library_template(name) if name in library_files() else _from_file(name)
    return template.with_fixed(settings) if settings else template


def _from_file(name: str) -> Template:
    path = Path(name)
    with in_source(name):
        if not path.suffix and len(path.parts) == 1 and (len(name) > 200 or not path.is_file()):
            close = difflib.get_close_matches(name, library_files(), n=1)
            guess = f' Did you mean "{close[0]}"?' if close else ""
            raise InvalidError(
                f'there is no such template or file.{guess} "loadcase templates" lists the library.'
            )
        return make_template(read_data(path), path.stem, name)
