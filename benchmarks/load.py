"""An exam for 1,000 students, over HTTP against `loadcase serve` with SQLite. For Linux.

Within 60 s each student signs in with an access code and an empty cache, and starts the exam. Once
it has opened, each saves an answer every 10 s, and gets its reading in the reply. After 60 s more,
all review and hand in within 30 s. The moments are random, and a time counts from when its request
was due. Client, server and workers share two cores.
"""

import argparse
import asyncio
import gc
import json
import random
import re
import resource
import sys
import tempfile
import time
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

import lecture
from browser import Browser, FailedError, hidden_fields
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.course.codes import access_code
from app.course.preparing import PREPARE, plan_preparation
from app.jobs.planning import jobs_of, progress_of
from app.storage.store import Store
from app.storage.tables.assessments import Answer, Assessment, Sitting, Task
from app.web.worked import fields_of
from generator.variant import Variant
from grader.kinds.lookup import kind_of

OPENING, HANDING_IN, BETWEEN_SAVES = 60, 30, 10  # seconds
OVERTIME = 30  # seconds, after which a student who still waits counts as failed
SAVE_TIMEOUT = 8  # seconds, as in sitting.js
SLOWEST_SAVE_MS = 250  # at the 95th percentile
PHASES = "opening", "working", "handing in"


class Typed(NamedTuple):
    task: int
    question: str
    fields: dict[str, str]
    text: str  # as it should be stored


class Script(NamedTuple):
    """What one student will do, and when, in seconds from the start."""

    code: str
    sitting: int
    answers: list[Typed]
    arrives: float
    leaves: float


@dataclass
class Record:
    began: float = 0
    counts: Counter[str] = field(default_factory=Counter)
    times: dict[str, list[tuple[float, float]]] = field(default_factory=lambda: defaultdict(list))
    failures: list[str] = field(default_factory=list)
    acknowledged: list[tuple[Typed, int]] = field(default_factory=list)
    receipts: dict[int, str] = field(default_factory=dict)
    cpu: list[float] = field(default_factory=list)  # the server's, in each phase

    def clock(self) -> float:
        return time.monotonic() - self.began

    async def sleep_until(self, due: float) -> None:
        await asyncio.sleep(due - self.clock())

    def note(self, action: str, due: float) -> None:
        self.times[action].append((due, 1000 * (self.clock() - due)))


def scripts_for(store: Store, db: Session, exam: Assessment, ends: list[float]) -> list[Script]:
    dice, answers = random.Random(1), defaultdict(list)
    tasks = select(Task.id, Task.sitting_id, Task.variant).order_by(Task.id)
    for task, sitting, variant in db.execute(tasks):
        for question in Variant.from_json(variant).questions:
            fields = fields_of(question, lecture.typed_answer(question, dice))
            text = kind_of(question).collect(fields)
            answers[sitting].append(Typed(task, question.id, fields, text))
    return [
        Script(
            access_code(store.secret, sitting.student),
            sitting.id,
            dice.sample(answers[sitting.id], len(answers[sitting.id])),
            dice.uniform(0, ends[0]),
            dice.uniform(ends[1], ends[2]),
        )
        for sitting in db.scalars(select(Sitting).filter_by(assessment_id=exam.id))
        if sitting.student
    ]


@dataclass
class Student:
    script: Script
    exam: int
    browser: Browser
    record: Record
    form: dict[str, str] = field(default_factory=dict)

    async def sit(self) -> None:
        script, record = self.script, self.record
        try:
            await record.sleep_until(script.arrives)
            await self.open_exam()
            record.note("sign in and open the exam", script.arrives)
            answers, due = cycle(script.answers), record.clock()
            while (due := due + BETWEEN_SAVES) < script.leaves:
                await record.sleep_until(due)
                await self.save(next(answers))
                record.note("save", due)
            await record.sleep_until(script.leaves)
            await self.hand_in()
            record.note("review and hand in", script.leaves)
        except FailedError as failure:
            record.failures.append(str(failure))
        finally:
            self.browser.close()

    async def open_exam(self) -> None:
        page = await self.browser.open("/sign-in")
        await self.browser.open("/sign-in", hidden_fields(page) | {"code": self.script.code})
        page = await self.browser.open(f"/my/{self.exam}")
        page = await self.browser.open(f"/my/{self.exam}/start", hidden_fields(page))
        if page.count('<fieldset class="answer"') != len(self.script.answers):
            raise FailedError("the exam did not open")
        names = (f"{a.task}/{name}" for a in self.script.answers for name in a.fields)
        self.form = hidden_fields(page) | dict.fromkeys(names, "")

    async def save(self, typed: Typed) -> None:
        typed_at = round(1000 * time.time())
        edit = {"task": typed.task, "question": typed.question, "fields": typed.fields}
        body = json.dumps([edit | {"typed_at": typed_at}]).encode()
        headers = dict.fromkeys(("Accept", "Content-Type"), "application/json")
        headers["X-CSRFToken"] = self.form["csrf_token"]
        path = f"/sittings/{self.script.sitting}/answers"
        reply = await self.browser.request("POST", path, body, headers, SAVE_TIMEOUT)
        (stored,) = json.loads(reply.body)["answers"]
        if stored["status"] != "saved" or not stored["is_readable"]:
            raise FailedError(f"a save was answered with {stored}")
        self.record.acknowledged.append((typed, typed_at))
        self.form |= {f"{typed.task}/{name}": value for name, value in typed.fields.items()}

    async def hand_in(self) -> None:
        address = f"/sittings/{self.script.sitting}"
        page = await self.browser.open(f"{address}/form", self.form | {"review": "1"})
        if f'action="{address}/hand-in"' not in page:
            raise FailedError("the review did not open")
        page = await self.browser.open(f"{address}/hand-in", hidden_fields(page))
        if not (receipt := re.search(r">(\w{4}-\w{4}-\w{4})<", page)):
            raise FailedError("there was no receipt")
        self.record.receipts[self.script.sitting] = receipt[1]


async def hold_exam(
    server: lecture.Server, exam: int, scripts: list[Script], ends: list[float]
) -> Record:
    record = Record(time.monotonic())
    students = [Student(s, exam, Browser(server.port, record.counts), record) for s in scripts]
    sittings = asyncio.gather(*(student.sit() for student in students))
    for start, end in zip([0, *ends], ends, strict=False):
        before = server.cpu_seconds()
        await record.sleep_until(end)
        record.cpu.append((server.cpu_seconds() - before) / (end - start))
    try:
        await asyncio.wait_for(sittings, OVERTIME)
    except TimeoutError:
        late = len(scripts) - len(record.receipts) - len(record.failures)
        record.failures += late * [f"no receipt {OVERTIME} s after the end"]
    return record


def lost(db: Session, record: Record) -> tuple[int, int]:
    """The acknowledged saves and the receipts that the database does not bear out."""
    stored = {(a.task_id, a.question): a for a in db.scalars(select(Answer))}
    saves = sum(
        not (answer and answer.text == typed.text and answer.typed_at >= typed_at)
        for typed, typed_at in record.acknowledged
        for answer in [stored.get((typed.task, typed.question))]
    )
    receipts = {tuple(row) for row in db.execute(select(Sitting.id, Sitting.receipt))}
    return saves, len(record.receipts.items() - receipts)


def percentile(times: list[float], percent: int) -> float:
    return sorted(times)[-(-len(times) * percent // 100) - 1] if times else float("nan")


def print_times(record: Record, ends: list[float]) -> float:
    """Returns the 95th percentile of a save."""
    series = {action: [ms for _, ms in times] for action, times in record.times.items()}
    for phase, start, end in zip(PHASES, [0, *ends], ends, strict=False):
        saves = record.times["save"]
        series[f"save, while the class is {phase}"] = [ms for at, ms in saves if start <= at < end]
    lecture.print_table(
        ["action", "count", "median, ms", "95th percentile", "99th", "slowest"],
        [
            [action, len(times), *(f"{percentile(times, p):.0f}" for p in (50, 95, 99, 100))]
            for action, times in sorted(series.items())
        ],
    )
    return percentile(series.get("save", []), 95)


def prepare(store: Store, db: Session, exam: Assessment, pool: int | None) -> str:
    if pool:
        lecture.draw_from_pool(db, exam, pool, with_pictures=True)
        return f"not timed: copied from a pool of {pool}"
    began = time.monotonic()
    plan_preparation(db, exam, lecture.act(db).now)
    db.commit()
    lecture.wait_until(lambda: not lecture.has_work(store, exam.id), pause=0.5)
    return f"{time.monotonic() - began:.0f} s"


def keep_workers_busy(store: Store, db: Session, exam: Assessment, count: int) -> list[Assessment]:
    """They draw further exams for the same class."""
    others = [lecture.new_exam(store, db, exam.course) for _ in range(count)]
    for other in others:
        plan_preparation(db, other, lecture.act(db).now)
        db.commit()
    return others


def run(store: Store, server: lecture.Server, given: argparse.Namespace) -> bool:
    opening, handing_in = OPENING * given.shorten, HANDING_IN * given.shorten
    ends = [opening, opening + given.working, opening + given.working + handing_in]
    with store.session() as db:
        exam = lecture.new_exam(store, db, lecture.new_class(store, db, given.students))
        preparing = prepare(store, db, exam, given.pool)
        scripts = scripts_for(store, db, exam, ends)
        others = keep_workers_busy(store, db, exam, 3 if given.busy else 0)
        gc.freeze()  # so that the client's own collector does not pass for a slow server
        record = asyncio.run(hold_exam(server, exam.id, scripts, ends))
        ended = time.monotonic()
        if others:
            jobs = [job for other in others for job in jobs_of(db, other, PREPARE)]
            steps = [progress_of(db, job) for job in jobs]
            done, total = map(sum, zip(*steps, strict=True))
            last = ["steps of the background jobs done meanwhile", f"{done} of {total}"]
        else:
            lecture.wait_until(lambda: not lecture.has_work(store, exam.id), pause=0.5)
            last = ["all marked, after the last hand-in", f"{time.monotonic() - ended:.0f} s"]
        lost_saves, lost_receipts = lost(db, record)
    slow = print_times(record, ends)
    loads = (
        f"{100 * share:.0f} % {phase}" for share, phase in zip(record.cpu, PHASES, strict=True)
    )
    lecture.print_table(
        ["figure", "value"],
        [
            ["requests", record.counts["requests"]],
            ["failed requests", len(record.failures)],
            ["sent again, since an idle connection had just closed", record.counts["sent again"]],
            ["acknowledged saves", len(record.acknowledged)],
            ["of those, missing from the database", lost_saves],
            ["receipts that match the database", len(record.receipts) - lost_receipts],
            ["web processes, CPU (a core is 100 %)", ", ".join(loads)],
            ["web processes, memory at the end", f"{server.megabytes():.0f} MB"],
            ["drawing the variants and figures beforehand", preparing],
            last,
        ],
    )
    for failure, count in Counter(record.failures).most_common(10):
        print(f"failed {count} times: {failure}")
    return slow < SLOWEST_SAVE_MS and not (record.failures or lost_saves or lost_receipts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=1000)
    parser.add_argument("--working", type=float, default=60, help="seconds between the rushes")
    parser.add_argument("--shorten", type=float, default=1, help="factor on both rushes' length")
    parser.add_argument("--pool", type=int, help="draw for so many students, and copy the rest")
    parser.add_argument("--busy", action="store_true", help="keep every worker busy meanwhile")
    parser.add_argument("--under", type=Path, help="a folder on the disk to measure")
    given = parser.parse_args()
    if min(given.students, given.working, given.shorten) <= 0:
        parser.error("--students, --working and --shorten must be above zero")
    cores = lecture.keep_to_two_cores()
    print(f"{given.students} students on {cores} cores: {', '.join(lecture.TEMPLATES)}", flush=True)
    with tempfile.TemporaryDirectory(dir=given.under) as folder:
        store = lecture.new_site(Path(folder))
        with lecture.serving(store.folder) as server:
            # Only now, so that the server starts with the shell's own limit.
            most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
            resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
            holds = run(store, server, given)
    print(f"\nNothing fails or is lost, and 95 % of saves take under {SLOWEST_SAVE_MS} ms: {holds}")
    sys.exit(not holds)


if __name__ == "__main__":
    main()
