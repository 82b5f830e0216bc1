"""`loadcase worksheet --count` on two cores, against bare WeasyPrint. For Linux.

The command is timed whole, from its start to the merged PDF on disk: drawing the variants and
figures, layout, QR codes and merging. Bare WeasyPrint gets each sheet's finished HTML and turns one
after another into a PDF, with its style sheets and fonts loaded once, before the clock starts.
Run it on an idle machine: the workers give way to anything else, and even their CPU time grows.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

TEMPLATES = ["heated-truss", "gerber-beam", "rigid-lever"]
COVER = {"course": "Structural Analysis", "title": "Final exam", "date": "1 July", "minutes": 90}
MOST_RATIO = 0.7
MOST_MEGABYTES = 400


class Timing(NamedTuple):
    wall: float
    cpu: float


def command(templates: list[str], count: int, file: Path) -> tuple[Timing, float]:
    """Also the peak memory of its largest process, in MB."""
    options = [f"--{name}={value}" for name, value in COVER.items()]
    arguments = ["worksheet", *templates, "--seed=1", f"--count={count}", *options, "-o", file]
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "app", *arguments], check=True, stdout=subprocess.DEVNULL)
    wall, usage = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    return Timing(wall, usage.ru_utime + usage.ru_stime), usage.ru_maxrss * 1024 / 1e6


def sheets_html(templates: list[str], count: int) -> list[str]:
    from generator.library import find_template
    from grader.paper.printing import sheet_html
    from grader.paper.run import Run, seating
    from grader.paper.sheet import Cover

    run = Run([find_template(name) for name in templates], Cover(**COVER))
    return [sheet_html(run.sheet(seat), run.cover) for seat in seating(1, count, None)]


def bare(documents: list[str]) -> Timing:
    from weasyprint import CSS, HTML
    from weasyprint.text.fonts import FontConfiguration

    from grader.paper.documents import STYLE
    from grader.pdf import shared_rules

    fonts = FontConfiguration()
    styles = [CSS(string=text, font_config=fonts) for text in (shared_rules(), STYLE.read_text())]
    wall, cpu = time.perf_counter(), time.process_time()
    for html in documents:
        HTML(string=html).write_pdf(stylesheets=styles, font_config=fonts)
    return Timing(time.perf_counter() - wall, time.process_time() - cpu)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("templates", nargs="*", default=TEMPLATES)
    parser.add_argument("--count", type=int, default=300)
    given = parser.parse_args()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    cores = len(os.sched_getaffinity(0))
    # The command goes first: a child's peak memory starts from that of its parent.
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "class.pdf")
        ours, megabytes = command(given.templates, given.count, file)
        size = file.stat().st_size / 1e6
    theirs = bare(sheets_html(given.templates, given.count))
    ratio = ours.wall / theirs.wall
    print(f"{given.count} sheets of {', '.join(given.templates)} on {cores} cores: {size:.1f} MB")
    for name, timing in ("loadcase worksheet", ours), ("bare WeasyPrint", theirs):
        print(f"{name:20}{timing.wall:7.1f} s{timing.cpu:8.1f} s of CPU")
    print(f"ratio of times: {ratio:.2f} (at most {MOST_RATIO})")
    print(f"ratio of CPU times, shared among the cores: {ours.cpu / cores / theirs.cpu:.2f}")
    print(f"largest process: {megabytes:.0f} MB (under {MOST_MEGABYTES})")
    sys.exit(ratio > MOST_RATIO or megabytes >= MOST_MEGABYTES)


if __name__ == "__main__":
    main()
