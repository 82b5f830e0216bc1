"""An instructor's pages and a regrade at 500 and 5,000 students, against `loadcase serve`.

Each class has handed in a three-problem exam. To keep the set-up short, only a pool of students is
really drawn and marked, and the others get stored copies in turn. The pool is larger than the cache
of variants that marking has, so the regrade marks every student from the start.
"""

import argparse
import asyncio
import html
import random
import re
import sys
import tempfile
import time
from collections import Counter
from itertools import cycle
from pathlib import Path
from statistics import median

import lecture
from browser import Browser, hidden_fields
from sqlalchemy import insert, select, update
from sqlalchemy.orm import Session

from app.course.answers import Edit, answers_of, save
from app.course.drawing import tasks_of
from app.course.marking import marked_tasks
from app.course.pictures import variant_of
from app.course.sitting import hand_in, start
from app.storage.store import Store
from app.storage.tables.assessments import Answer, Assessment, Sitting, Task

PAGES = {"gradebook": "gradebook", "statistics": "statistics", "copy check": "copy-check"}
MOST_GROWTH = 1.2  # the ratio of times, over the ratio of sizes
_FIELD = re.compile(r'<input [^>]*?name="((?:points|rel_tol|abs_tol)/[^"]+)"[^>]*?value="([^"]*)"')


def write_exam(db: Session, sitting: Sitting, source: Sitting, dice: random.Random) -> None:
    """With answers for the values of `source`, who is the student or a classmate."""
    now = lecture.act(db).now
    assert sitting.student is not None
    start(db, sitting.assessment, sitting.student, now)
    for task, seen in zip(tasks_of(db, sitting), tasks_of(db, source), strict=True):
        texts = {q.id: lecture.typed_answer(q, dice) for q in variant_of(seen).questions}
        save(db, sitting, [Edit(task.id, name, text, 1) for name, text in texts.items()], now)
    hand_in(db, sitting, now)
    marked_tasks(db, sitting, now)


def copy_work(db: Session, exam: Assessment, pool: list[Sitting]) -> None:
    answers = {task: texts for sitting in pool for task, texts in answers_of(db, sitting).items()}
    for problem in exam.problems:
        own = select(Task).filter_by(problem_id=problem.id).order_by(Task.id)
        tasks = db.scalars(own).all()
        pairs = list(zip(tasks[len(pool) :], cycle(tasks[: len(pool)])))
        db.execute(update(Task), [{"id": task.id, "marks": model.marks} for task, model in pairs])
        rows = [
            {"task_id": task.id, "question": name, "text": text, "typed_at": 1}
            for task, model in pairs
            for name, text in answers[model.id].items()
        ]
        db.execute(insert(Answer), rows)
    times = dict.fromkeys(("started_at", "handed_in_at"), lecture.act(db).now)
    db.execute(update(Sitting).filter_by(started_at=None).values(handed_in_by="student", **times))
    db.commit()


def written_exam(store: Store, size: int, pool_size: int) -> Assessment:
    with store.session() as db:
        exam = lecture.new_exam(store, db, lecture.new_class(store, db, size))
        pool, dice = lecture.draw_from_pool(db, exam, pool_size, False), random.Random(1)
        for number, sitting in enumerate(pool):
            has_copied = number % 50 == 1
            write_exam(db, sitting, pool[number - has_copied], dice)
        copy_work(db, exam, pool)
        return exam


async def page_time(browser: Browser, path: str, runs: int) -> float:
    times = []
    for _ in range(runs):
        began = time.perf_counter()
        await browser.open(path)
        times.append(time.perf_counter() - began)
    return median(times)


async def regrade(browser: Browser, store: Store, exam: Assessment) -> dict[str, float]:
    """Widen the tolerances of the first problem to 2.5 %."""
    address = f"/problems/{exam.problems[0].id}"
    page = await browser.open(address)
    form = {name: html.unescape(value) for name, value in _FIELD.findall(page)}
    form |= {name: "2.5" for name in form if name.startswith("rel_tol/")}
    began = time.perf_counter()
    page = await browser.open(address, hidden_fields(page) | form)
    lecture.wait_until(lambda: not lecture.has_work(store, exam.id))
    page = await browser.open(browser.location)
    previewed = time.perf_counter()
    if not re.search("Students whose points change: [1-9]", page):
        sys.exit("The regrade changes nobody's points.")
    await browser.open(browser.location, hidden_fields(page))
    lecture.wait_until(lambda: not lecture.has_work(store, exam.id))
    return {
        "regrade: preview": previewed - began,
        "regrade: apply": time.perf_counter() - previewed,
    }


async def visit(port: int, store: Store, exam: Assessment, runs: int) -> dict[str, float]:
    browser = Browser(port, Counter())
    form = hidden_fields(await browser.open("/sign-in/staff"))
    await browser.open("/sign-in/staff", form | lecture.INSTRUCTOR)
    times = {
        name: await page_time(browser, f"/assessments/{exam.id}/{page}", runs)
        for name, page in PAGES.items()
    }
    times |= await regrade(browser, store, exam)
    browser.close()
    return times


def measure(size: int, given: argparse.Namespace) -> dict[str, float]:
    with tempfile.TemporaryDirectory(dir=given.under) as folder:
        store = lecture.new_site(Path(folder))
        exam = written_exam(store, size, given.pool)
        with lecture.serving(store.folder) as server:
            return asyncio.run(visit(server.port, store, exam, given.runs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs=2, default=[500, 5000], metavar="STUDENTS")
    parser.add_argument("--pool", type=int, default=100, help="students who are really drawn")
    parser.add_argument("--runs", type=int, default=5, help="of each page; the median counts")
    parser.add_argument("--under", type=Path, help="a folder on the disk to measure")
    given = parser.parse_args()
    if not 1 < given.pool < min(given.sizes) or given.runs < 1:
        parser.error("--pool must be from 2 to below both sizes, and --runs at least 1")
    print(f"On {lecture.keep_to_two_cores()} cores: {', '.join(lecture.TEMPLATES)}", flush=True)
    small, large = (measure(size, given) for size in given.sizes)
    ratios = {name: large[name] / small[name] for name in small}
    lecture.print_table(
        ["task", *(f"{size:,} students, s" for size in given.sizes), "ratio"],
        [
            [name, f"{small[name]:.2f}", f"{large[name]:.2f}", f"{x:.1f}"]
            for name, x in ratios.items()
        ],
    )
    most = MOST_GROWTH * given.sizes[1] / given.sizes[0]
    print(f"\nNo ratio is above {most:.0f}: {max(ratios.values()) <= most}")
    sys.exit(max(ratios.values()) > most)


if __name__ == "__main__":
    main()
