"""Small templates for tests, and library variants that several tests share."""

import copy
import json
import subprocess
from functools import cache

from generator.generate import generate
from generator.library import find_template, library_files
from generator.template.template import make_template
from tests.support import CLAMP

LIBRARY = list(library_files())

CANTILEVER = {
    "title": "Cantilever",
    "statement": "A cantilever carries $F$.",
    "parameters": {
        "L": {"unit": "m", "range": [2, 4], "step": 0.5},
        "F": {"unit": "kN", "range": [5, 20], "step": 1},
        "EI": {"unit": "MNm^2", "choices": [20, 30]},
    },
    "model": {
        "nodes": {"A": [0, 0], "B": ["L", 0]},
        "members": {"AB": {"nodes": ["A", "B"], "type": "beam", "EA": "rigid", "EI": "EI"}},
        "supports": {"A": CLAMP},
        "loads": [{"type": "nodal", "node": "B", "Fy": "-F"}],
    },
    "questions": [{"id": "v", "ask": "v:B", "unit": "mm"}],
}


def cantilever(**changes):
    """`model__members__AB__EI=…` sets a nested key; None removes it."""
    data = copy.deepcopy(CANTILEVER)
    for path, value in changes.items():
        *steps, last = (int(step) if step.isdigit() else step for step in path.split("__"))
        table = data
        for step in steps:
            table = table[step]
        if value is None:
            del table[last]
        else:
            table[last] = value
    return data


def drawn(data, seed=1):
    return generate(make_template(data, "test", "test.toml"), seed)


@cache
def variant_of(template_id, seed=1, **settings):
    return generate(find_template(template_id, settings), seed)


def given(variant):
    return {name: entry.value for name, entry in variant.givens.items()}


def keys(variant):
    return {question.id: question.answer for question in variant.questions}


def right_answers(variant):
    questions = json.loads(variant.to_json())["questions"]
    return {q["id"]: json.dumps(q["answer"]).strip('"') for q in questions}


def pdf_text(pdf):
    command = ["pdftotext", "-layout", "-", "-"]
    return subprocess.run(command, input=pdf, capture_output=True, check=True).stdout.decode()
