"""Item statistics and the copy check, on a class whose answers are known."""

import numpy as np
import pytest

from app.course.copying import copy_flags
from app.course.gradebook import gradebook
from app.course.statistics import finished, question_statistics, total_distribution
from tests.app.campus import on_sqlite

pytestmark = on_sqlite


def sat(campus, answers):
    """`answers` gets all students' keys, and gives each one's answers."""
    exam = campus.open_course([f"Student {letter}" for letter in "ABCDEFG"]).exam()
    desks = [campus.student(number).start(exam) for number in range(6)]
    for desk, typed in zip(desks, answers([desk.keys() for desk in desks]), strict=True):
        desk.save(**{name: f"{value:.4g}" for name, value in typed.items()})
        desk.hand_in()
    campus.work()
    return exam, gradebook(campus.fresh(), exam, campus.clock())


def test_difficulty_discrimination_and_mistakes(empty_campus):
    factors = [1, 1, 1, -1, -1, 1000]
    has_phi = [1, 1, 0, 1, 0, 0]

    def answers(keys):
        rows = zip(keys, factors, has_phi, strict=True)
        return [{"R": k["R"] * f, **({"phi": k["phi"]} if has else {})} for k, f, has in rows]

    exam, entries = sat(empty_campus, answers)
    R, M, phi = question_statistics(exam.problems[0], finished(entries))
    assert (R.count, R.distribution, R.difficulty) == (6, [3, 0, 0, 3], 0.5)
    assert R.discrimination == pytest.approx(np.corrcoef([1, 1, 1, 0, 0, 0], has_phi)[0, 1])
    assert R.mistakes == [("wrong sign", 2), ("power of ten", 1)]
    assert (M.difficulty, M.discrimination, phi.mistakes) == (0, None, [("no answer", 3)])
    # 4, 4, 1, 3, 0 and 0 of 6 points; the absent student is in no figure.
    assert total_distribution(finished(entries)) == [2, 1, 0, 0, 0, 1, 2, 0, 0, 0]
    assert "2 × wrong sign" in empty_campus.teacher.read(f"/assessments/{exam.id}/statistics")


def test_three_of_a_classmates_keys_are_flagged_but_two_or_ones_own_slips_are_not(empty_campus):
    def answers(keys):
        two = {**keys[2], "R": keys[0]["R"], "M": keys[0]["M"]}
        flipped = {name: -key for name, key in keys[3].items()}
        return [keys[0], keys[0], two, flipped, keys[4], {}]

    exam, entries = sat(empty_campus, answers)
    (flag,) = copy_flags(entries)
    assert [s.name for s in (flag.student, *flag.classmates)] == ["Student B", "Student A"]
    assert [match.question for match in flag.matches] == ["R", "M", "phi"]
    page = empty_campus.teacher.read(f"/assessments/{exam.id}/copy-check")
    assert "Student B Matches the key of: Student A" in page
