"""A class's sheets on two cores, by command and as the site's job, against bare WeasyPrint.

Each is timed whole, from its start to the merged PDF: drawing the variants and figures, layout, QR
codes and merging. The job also stores a ZIP. Bare WeasyPrint gets each sheet's finished HTML and
turns one after another into a PDF, with its style sheets and fonts loaded before the clock starts.
Run it on an idle Linux machine, since the workers give way to anything else.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TEMPLATES = ["heated-truss", "gerber-beam", "rigid-lever"]
COVER = {"course": "Structural Analysis", "title": "Final exam", "date": "1 July", "minutes": 90}
MOST_RATIO = 0.7
MOST_MEGABYTES = 400


def command(templates: list[str], count: int, file: Path) -> tuple[float, float]:
    """Seconds, and the peak memory of its largest process, in MB."""
    options = [f"--{name}={value}" for name, value in COVER.items()]
    arguments = ["worksheet", *templates, "--seed=1", f"--count={count}", *options, "-o", file]
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "app", *arguments], check=True, stdout=subprocess.DEVNULL)
    wall, usage = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    return wall, usage.ru_maxrss * 1024 / 1e6


def job(count: int, folder: Path) -> tuple[float, float]:
    """Seconds, and the peak MB of the site's largest process, the markers' key included."""
    import lecture

    from app.course.enrolment import students_of
    from app.jobs.planning import jobs_of
    from app.paper.printing import SHEETS, plan_sheets

    store = lecture.new_site(folder)
    with store.session() as db, lecture.serving(folder) as server:
        course = lecture.new_class(store, db, count)
        exam, start = lecture.new_exam(store, db, course), time.perf_counter()
        plan_sheets(lecture.act(db), exam, students_of(db, course), 0, "a4", formulas=False)
        db.commit()
        (sheets,) = jobs_of(db, exam, SHEETS)
        lecture.wait_until(lambda: db.refresh(sheets) or sheets.state != "running", pause=0.5)
        seconds = time.perf_counter() - start
        lecture.wait_until(lambda: not lecture.has_work(store, exam.id), pause=1)
        return seconds, server.largest_peak()


def sheets_html(templates: list[str], count: int) -> list[str]:
    from generator.library import find_template
    from grader.paper.printing import sheet_html
    from grader.paper.run import Run, seating
    from grader.paper.sheet import Cover

    run = Run([find_template(name) for name in templates], Cover(**COVER))
    return [sheet_html(run.sheet(seat), run.cover) for seat in seating(1, count, None)]


def bare(documents: list[str]) -> float:
    from weasyprint import CSS, HTML
    from weasyprint.text.fonts import FontConfiguration

    from grader.paper.documents import STYLE
    from grader.pdf import shared_rules

    fonts = FontConfiguration()
    styles = [CSS(string=text, font_config=fonts) for text in (shared_rules(), STYLE.read_text())]
    start = time.perf_counter()
    for html in documents:
        HTML(string=html).write_pdf(stylesheets=styles, font_config=fonts)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=300)
    given = parser.parse_args()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    cores = len(os.sched_getaffinity(0))
    # The command goes first: a child's peak memory starts from that of its parent.
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "class.pdf")
        ours, megabytes = command(TEMPLATES, given.count, file)
        size = file.stat().st_size / 1e6
        job_seconds, job_megabytes = job(given.count, Path(folder, "site"))
    theirs = bare(sheets_html(TEMPLATES, given.count))
    print(f"{given.count} sheets of {', '.join(TEMPLATES)} on {cores} cores: {size:.1f} MB")
    print(f"bare WeasyPrint: {theirs:.0f} s")
    runs = {"loadcase worksheet": (ours, megabytes), "the site": (job_seconds, job_megabytes)}
    for name, (seconds, peak) in runs.items():
        print(
            f"{name}: {seconds:.0f} s, ratio {seconds / theirs:.2f}, largest process {peak:.0f} MB"
        )
    sys.exit(any(s > MOST_RATIO * theirs or peak >= MOST_MEGABYTES for s, peak in runs.values()))


if __name__ == "__main__":
    main()
