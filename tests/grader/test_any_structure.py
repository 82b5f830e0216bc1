"""An author's own structure, with every feature mixed in, is drawn, worked and marked."""

import copy
import random

import pytest

from engine.quantity import standard_quantities
from grader.exercise import Exercise
from grader.worksheet import worksheet_html
from tests.random_models import KINDS, random_of_kind
from tests.support import solved
from tests.templates import drawn, right_answers


def as_template(kind, seed):
    """Loads and angles are put in symbols, since those take other paths than numbers do."""
    rng, model = random.Random(seed), copy.deepcopy(random_of_kind(kind, seed))
    solution = solved(model)
    names = [n for n in standard_quantities(solution.model) if solution.value(n) is not None]
    beams = [name for name, member in model["members"].items() if member["type"] == "beam"]
    asks = [
        *rng.sample([name for name in names if "@0.5" not in name], 4),
        "degree:static",
        "is:sway",
    ]
    asks += [
        f"diagram:M:{name}"
        for name in beams[:1]
        if f"M:{name}@0" in names and f"M:{name}@1" in names
    ]
    model["supports"] = {
        n: {**s, "angle": f"{s['angle']}/30*alpha"} if s.get("angle") else s
        for n, s in model["supports"].items()
    }
    for number, load in enumerate(model["loads"]):
        load |= {key: f"{load[key]}*F" for key in ("Fx", "Fy") if key in load}
        load |= (
            {"case": f"LC{number % 2 + 1}"}
            if seed % 3 == 0 and load["type"] != "settlement"
            else {}
        )
    return {
        "title": "Mixed",
        "statement": "Everything at once.",
        "mirror": "always" if seed % 2 else False,
        "axes": "z-down" if seed % 5 == 0 else "y-up",
        "parameters": {"F": {"unit": "kN", "value": 1}, "alpha": {"unit": "deg", "value": 30}},
        "model": model,
        "questions": [{"id": f"q{number}", "ask": ask} for number, ask in enumerate(asks)],
    }


def exercise_all(kind, seed):
    variant = drawn(as_template(kind, seed))
    exercise, answers = Exercise(variant), right_answers(variant)
    assert exercise.marker.grade(answers).score == variant.max_score
    wrong = {q.id: str(1.7 * q.answer + 1e4) for q in variant.questions[:2]}
    assert [m.verdict == "correct" for m in exercise.marker.grade(answers | wrong).marks][:3] == [
        False,
        False,
        True,
    ]
    assert "Deflected shape" in worksheet_html([variant], solutions=True)
    assert "Working" in worksheet_html([variant])


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", KINDS)
def test_it_goes_from_template_to_marks(kind, seed):
    exercise_all(kind, seed)
