"""Store a filled site as this version writes it, for tests/app/test_upgrades.py to open later.

Run it from the repository's root after adding a migration: python -m tools.freeze_site
All of the site is sample data, and its secret protects nothing.
"""

import gzip
import io
import json
import shutil
import sqlite3
import tempfile
from contextlib import closing
from datetime import timedelta
from pathlib import Path

from app.course import accounts, assessments, problems
from app.course.acts import Act
from app.course.answers import Edit, save
from app.course.drawing import tasks_of
from app.course.enrolment import students_of
from app.course.overriding import set_override
from app.course.regrading import set_rules
from app.course.rules import WORKING, Rule
from app.course.sample import add_sample_course
from app.course.schedule import milliseconds
from app.course.scores import Given
from app.course.sitting import set_extra_time, start
from app.course.sources import site_sources
from app.jobs.planning import jobs_of
from app.jobs.worker import work_off
from app.paper import entry, printing, sheets, sorting
from app.storage.backup import back_up
from app.storage.files import chunks_of, files_of
from app.storage.store import Store, open_store
from app.storage.tables.assessments import Assessment
from app.storage.tables.people import Account, Course
from tests.app.campus import MORNING
from tests.app.frozen import FROZEN, seen_by_staff
from tests.grader.papers import rasterised, saved
from tests.support import CASES


def _online(act: Act, course: Course) -> None:
    """A regrade, and a sitting that is still running."""
    midterm, _, quiz = assessments.assessments_of(act.db, course)
    rules = {"u_B": Rule(rel_tol=0.05), "v_B": Rule(points="2.5"), "N_BE": Rule(is_dropped=True)}
    set_rules(act, midterm.problems[0], rules)
    sitting = start(act.db, quiz, students_of(act.db, course)[0], act.now)
    set_extra_time(act, sitting, 15)
    task = tasks_of(act.db, sitting)[0]
    save(act.db, sitting, [Edit(task.id, "R_A", "12,5 kN", milliseconds(act.now))], act.now)


def _on_paper(act: Act, store: Store, course: Course) -> tuple[Assessment, bytes]:
    """Also returns a printed page that has not been scanned."""
    db, sources = act.db, site_sources(store.folder)
    terms = assessments.Terms("Final", act.now, act.now + timedelta(hours=2), groups=2)
    exam = assessments.new_assessment(act, course, "exam", terms)
    picked = [problems.new_problem(sources[name]) for name in ("bracket", "random-truss")]
    problems.add_problems(act, exam, picked)
    set_rules(act, exam.problems[1], {WORKING: Rule(points="2")})
    printing.plan_sheets(act, exam, students_of(db, course)[:1], 1, "a4", formulas=False)
    db.commit()
    work_off(store, act.now)
    (job,) = jobs_of(db, exam, printing.SHEETS)
    pdf = b"".join(chunks_of(db, next(f.id for f in files_of(db, job) if f.name == "sheets.pdf")))
    cover, page = (saved(rasterised(pdf, number, 150), "PNG") for number in (1, 2))
    sorting.plan_sorting(act, exam, [("cover.png", io.BytesIO(cover))])
    sitting = sheets.printed_sittings(db, exam)[0]
    first, second = tasks_of(db, sitting)
    entry.enter_answers(act, sitting, {(first, "N"): "-F/sin(alpha)"})
    set_override(act, second, WORKING, Given(1, "Sample comment"))
    return exam, page


def freeze(folder: Path) -> Path:
    shutil.copytree(CASES / "format-1", folder / "templates", ignore=lambda *_: ["variants.jsonl"])
    store = open_store(folder)
    logins = add_sample_course(store, MORNING)
    with store.session() as db:
        act, course = Act(db, MORNING, "Sample instructor"), db.get_one(Course, 1)
        _online(act, course)
        exam, page = _on_paper(act, store, course)
        facts = {
            "staff": logins.staff[0],
            "code": logins.students[0][1],
            "token": accounts.new_api_token(db, db.get_one(Account, 1), "sample", MORNING),
            "sheet": sheets.printed_sittings(db, exam)[0].sheet_code,
        }
        db.commit()
    work_off(store, MORNING)
    target = FROZEN / back_up(folder, folder / "backup.zip").revision
    target.mkdir(parents=True)
    shutil.copy(folder / "backup.zip", target)
    with closing(sqlite3.connect(folder / "loadcase.sqlite3")) as connection:
        (target / "sqlite.sql.gz").write_bytes(
            gzip.compress("\n".join(connection.iterdump()).encode())
        )
    (target / "page.png").write_bytes(page)
    facts["seen"] = seen_by_staff(folder, facts["token"])
    (target / "facts.json").write_text(json.dumps(facts, ensure_ascii=False) + "\n", "utf-8")
    return target


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(freeze(Path(scratch)))
