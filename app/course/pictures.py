"""A task's figures, drawn ahead in every language, so that a class can open an exam at once."""

import json
import zlib
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from markupsafe import Markup
from sqlalchemy import select, update
from sqlalchemy.orm import Session

from app.course.rules import read_rules, ruled
from app.storage.tables.assessments import Sitting, Task
from generator.figure.problem import Figure
from generator.figure.skeleton import Track
from generator.language import LANGUAGES, current_language, speaking
from generator.questions.diagram import DiagramQuestion
from generator.variant import Variant
from generator.working.pictures import Shown
from grader.exercise import Exercise


@dataclass(frozen=True)
class DrawnAhead(Exercise):
    pictures: dict[str, Any]

    @cached_property
    def figure(self) -> Figure:
        svg, notes, description = self.pictures["figure"]
        return Figure(Markup(svg), notes, description)

    @cached_property
    def guides(self) -> list[Shown]:
        return [Shown(Markup(svg), *rest) for svg, *rest in self.pictures["guides"]]

    def skeleton(self, question: DiagramQuestion) -> tuple[Markup, list[Track]]:
        svg, tracks = self.pictures["skeletons"][question.id]
        return Markup(svg), [Track(*track) for track in tracks]


def variant_of(task: Task) -> Variant:
    """With the points and tolerances that hold now."""
    return _ruled(task.variant, json.dumps(task.problem.rules)).model_copy()


@lru_cache(maxsize=256)
def _ruled(variant: str, rules: str) -> Variant:
    """A student's pages follow each other. Each takes a copy, on which it may keep an analysis."""
    return ruled(Variant.from_json(variant), read_rules(json.loads(rules)))


def exercise_of(task: Task) -> Exercise:
    by_language = json.loads(zlib.decompress(task.pictures)) if task.pictures else {}
    pictures = by_language.get(current_language())
    return DrawnAhead(variant_of(task), pictures) if pictures else Exercise(variant_of(task))


def draw_pictures(db: Session, sitting: Sitting) -> None:
    bare = select(Task.id, Task.variant).filter_by(sitting_id=sitting.id, pictures=None)
    drawn = {task_id: _pictures(variant) for task_id, variant in db.execute(bare).all()}
    for task_id, pictures in drawn.items():
        db.execute(update(Task).where(Task.id == task_id).values(pictures=pictures))
    db.commit()


@lru_cache(maxsize=16)
def _pictures(stored: str) -> bytes:
    variant, by_language = Variant.from_json(stored), {}
    diagrams = [q for q in variant.questions if isinstance(q, DiagramQuestion)]
    for language in LANGUAGES:
        with speaking(language):
            exercise = Exercise(variant)
            by_language[language] = {
                "figure": exercise.figure,
                "guides": exercise.guides,
                "skeletons": {question.id: exercise.skeleton(question) for question in diagrams},
            }
    return zlib.compress(json.dumps(by_language).encode())
