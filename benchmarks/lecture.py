"""What the site's benchmarks share: a class with an exam, and `loadcase serve` on loopback."""

import json
import os
import random
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import exists, insert, select
from sqlalchemy.orm import Session

from app.course import accounts, assessments, courses, drawing, problems
from app.course.acts import Act
from app.course.enrolment import enrol, students_of
from app.course.pictures import draw_pictures
from app.course.sample import scaled_key
from app.course.sources import site_sources
from app.roster.reading import Student as Listed
from app.storage.secret import new_token
from app.storage.store import Store, open_store
from app.storage.tables.assessments import Assessment, Sitting, Task
from app.storage.tables.jobs import Job
from app.storage.tables.people import Course
from generator.questions.diagram import DiagramQuestion
from generator.questions.number import NumberQuestion
from generator.questions.question import Question

TEMPLATES = ["heated-truss", "gerber-beam", "rigid-lever"]
INSTRUCTOR = {"email": "instructor@example.org", "password": new_token()}
LONGEST_JOB = 1800  # seconds


class Server(NamedTuple):
    port: int
    pid: int

    def _pids(self) -> list[int | str]:
        tasks = Path(f"/proc/{self.pid}/task").glob("*/children")
        return [self.pid, *(pid for task in tasks for pid in _read(task).split())]

    def largest_peak(self) -> float:
        """In MB, of all its processes."""
        states = "".join(_read(Path(f"/proc/{pid}/status")) for pid in self._pids())
        return max(map(int, re.findall(r"VmHWM:\s*(\d+)", states))) * 1024 / 1e6

    def _web_processes(self) -> list[list[str]]:
        """The fields of /proc/PID/stat from the third on. Workers are told by their niceness."""
        pids = self._pids()
        first, *others = (_read(Path(f"/proc/{p}/stat")).rpartition(")")[2].split() for p in pids)
        return [first, *(fields for fields in others if fields and fields[16] == first[16])]

    def cpu_seconds(self) -> float:
        ticks = sum(int(fields[11]) + int(fields[12]) for fields in self._web_processes())
        return ticks / os.sysconf("SC_CLK_TCK")

    def megabytes(self) -> float:
        pages = sum(int(fields[21]) for fields in self._web_processes())
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def _read(path: Path) -> str:
    try:
        return path.read_text()
    except OSError:
        return ""  # it has just ended


def keep_to_two_cores() -> int:
    """For this process and all that it starts."""
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    return len(os.sched_getaffinity(0))


def new_site(folder: Path) -> Store:
    for name in "DATABASE_URL", "SECRET", "PROXIES":
        os.environ.pop(f"LOADCASE_{name}", None)  # never a real site
    return open_store(folder)


def act(db: Session) -> Act:
    return Act(db, datetime.now(UTC), "Benchmark")


def new_class(store: Store, db: Session, size: int) -> Course:
    instructor = accounts.new_account(db, "Instructor", **INSTRUCTOR)
    course = courses.new_course(act(db), instructor, "Structural Analysis", "UTC", "en")
    listed = [Listed(f"{number:06}", f"Student {number}", None) for number in range(size)]
    enrol(act(db), store.secret, course, listed)
    return course


def new_exam(store: Store, db: Session, course: Course) -> Assessment:
    now, sources = datetime.now(UTC), site_sources(store.folder)
    terms = assessments.Terms("Final exam", now, now + timedelta(hours=3), minutes=120)
    exam = assessments.new_assessment(act(db), course, "exam", terms)
    problems.add_problems(act(db), exam, [problems.new_problem(sources[t]) for t in TEMPLATES])
    assessments.set_published(act(db), exam, True)
    db.commit()
    return exam


def draw_from_pool(db: Session, exam: Assessment, size: int, with_pictures: bool) -> list[Sitting]:
    """Only the sittings that it returns are drawn. The others get stored copies, in turn."""
    sittings = drawing.seat(db, exam, students_of(db, exam.course))
    for sitting in sittings[:size]:
        drawing.draw(db, sitting)
        if with_pictures:
            draw_pictures(db, sitting)
    for problem in exam.problems:
        content = select(Task.problem_id, Task.variant, Task.pictures, Task.outline)
        own = content.filter_by(problem_id=problem.id).order_by(Task.id)
        pool = cycle(db.execute(own).mappings().all())
        if rows := [{**next(pool), "sitting_id": sitting.id} for sitting in sittings[size:]]:
            db.execute(insert(Task), rows)
    db.commit()
    return sittings[:size]


def typed_answer(question: Question, dice: random.Random) -> str:
    """Seven in ten are right. The others have the wrong sign, or are off by a little or a lot."""
    factor = 1 if dice.random() < 0.7 else dice.choice([-1, 1.02, dice.uniform(0.2, 3)])
    if isinstance(question, NumberQuestion | DiagramQuestion):
        return scaled_key(question, factor)
    key = json.loads(question.model_dump_json())["answer"]
    return key if factor == 1 or question.kind == "choice" else f"{factor:.3g}*({key})"


def wait_until(is_done: Callable[[], object], pause: float = 0.1) -> None:
    end = time.monotonic() + LONGEST_JOB
    while not is_done():
        if time.monotonic() > end:
            sys.exit(f"The workers were not done after {LONGEST_JOB} s.")
        time.sleep(pause)


def has_work(store: Store, exam_id: int) -> bool:
    with store.session() as db:
        jobs = select(Job).filter_by(assessment_id=exam_id)
        if failed := db.scalar(jobs.filter_by(state="failed")):
            sys.exit(f"A job failed: {failed.error}")
        running = exists(jobs.filter_by(state="running"))
        return bool(db.scalar(select(running | exists().where(Task.needs_marking))))


def _wait_for_start(server: Server) -> None:
    """Its further processes are still importing when it prints its address."""
    before, end = -1.0, time.monotonic() + 60
    while (used := server.cpu_seconds()) - before > 0.05 and time.monotonic() < end:
        before = used
        time.sleep(1)


@contextmanager
def serving(folder: Path) -> Iterator[Server]:
    """With the usual settings. Its log goes to a file, as it would under a service manager."""
    command = [sys.executable, "-m", "app", "serve", "--port=0", f"--data={folder}"]
    with (
        (folder / "log.jsonl").open("a") as log,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True) as process,
    ):
        try:
            assert process.stdout is not None
            if not (address := re.search(r"127\.0\.0\.1:(\d+)", process.stdout.readline())):
                sys.exit(f"The server did not start: {(folder / 'log.jsonl').read_text()}")
            server = Server(int(address[1]), process.pid)
            _wait_for_start(server)
            yield server
        finally:
            process.terminate()


def print_table(heading: list[str], rows: list[list[object]]) -> None:
    """In Markdown, as docs/benchmarks.md has it."""
    print(f"\n| {' | '.join(heading)} |\n{'|---' * len(heading)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
