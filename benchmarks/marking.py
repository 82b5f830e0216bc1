"""Marking a whole exercise with diagnosis, against one numeric solve; and chance diagnoses."""

import json
import random
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from statistics import median

from engine.build import build_model
from engine.quantity import standard_quantities
from engine.solution import solve
from generator.generate import generate
from generator.library import library
from generator.variant import Variant
from grader.compare import compare
from grader.marking import Marker

MODELLING = ("load-", "spring-", "hinge-", "fixed-end-", "sine-")
HOSTILE = ["9^9^9^9", "1e999999", "(" * 140 + "1" + ")" * 140, "1+" * 500_000, "q" * 299]


def milliseconds(work: Callable[[], object], runs: int = 31) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return 1000 * (time.perf_counter() - start)

    return median(once() for _ in range(runs))


def numeric_solve(variant: Variant) -> None:
    """What `loadcase solve` does with a model that it has read."""
    solution = solve(build_model(variant.analysis.spec))
    for name in standard_quantities(solution.model):
        solution.value(name)


def wrong_answers(variant: Variant, rng: random.Random, digits: int = 4) -> dict[str, str]:
    """Every number, formula and diagram is off by its own factor between -1 and 2.5."""

    def off(value: float) -> str:
        return f"{value * rng.uniform(-1, 2.5):.{digits}g}"

    answers = {}
    for question in variant.questions:
        if question.kind == "number":
            answers[question.id] = off(question.answer)
        elif question.kind == "formula":
            answers[question.id] = f"{off(1)}*({question.answer})"
        elif question.kind == "diagram":
            rows = [
                {"start": off(c.start), "end": off(c.end), "shape": c.shape}
                for c in question.answer
            ]
            answers[question.id] = json.dumps(rows)
    return answers


def speed() -> None:
    print(f"{'':28}{'solve':>8}{'mark':>8}{'ratio':>7}{'prepare':>9}")
    for template in library():
        variant = generate(template, 1)
        if not template.id.startswith("pole-plan"):  # a mechanism has no solve to compare with
            marker, answers = Marker(variant), wrong_answers(variant, random.Random(1))
            prepare = milliseconds(partial(marker.grade, answers), runs=1)
            # In turns, so that a change in the machine's speed falls on both.
            works = partial(marker.grade, answers), partial(numeric_solve, variant)
            rounds = [[milliseconds(work, runs=5) for work in works] for _ in range(11)]
            mark, one = map(median, zip(*rounds, strict=True))
            print(f"{template.id:28}{one:8.2f}{mark:8.2f}{mark / one:7.1f}{prepare:9.0f}")
    cases = [{"expect": key, "answer": text} for key in (1, "q") for text in HOSTILE]
    print(f"slowest hostile answer: {max(milliseconds(partial(compare, c)) for c in cases):.1f} ms")


def chance_diagnoses() -> None:
    rng, wrong, named, carried = random.Random(1), Counter(), Counter(), Counter()
    for template in library():
        for seed in range(3):
            marker = Marker(generate(template, seed))
            for _ in range(60):
                answers = wrong_answers(marker.variant, rng, rng.choice([3, 4]))
                answers = dict(rng.sample(sorted(answers.items()), rng.choice([1, len(answers)])))
                for mark in marker.grade(answers).marks:
                    if mark.verdict in ("wrong", "partial") and mark.question.kind == "number":
                        wrong[template.id] += 1
                        named[template.id] += (mark.diagnosis or "").startswith(MODELLING)
                        carried[template.id] += mark.diagnosis == "follow-through"
    print(f"of {wrong.total()} random wrong numbers:")
    for what, found in ("a mistake of modelling", named), ("follow-through", carried):
        share, worst = max((found[name] / wrong[name], name) for name in wrong)
        print(f"  {found.total() / wrong.total():.1%} get {what}; most in {worst}: {share:.1%}")


if __name__ == "__main__":
    speed()
    chance_diagnoses()
