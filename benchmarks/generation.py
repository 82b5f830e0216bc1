"""The time of one solve and of one variant, beside anaStruct, Pynite and OpenSeesPy.

All times are CPU times. `--quick` leaves out the library.
"""

import gc
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from typing import Any

ROOT = Path(__file__).parent.parent
STRUCTURES = {
    "truss": "cantilever-truss",
    "frame": str(ROOT / "benchmarks" / "templates" / "portal-frame.toml"),
}
VARIANTS = 2000
LONG_RUN = 6000
VARIANTS_OF_A_FAMILY = 100  # each is a new structure, so more of them take no less time
MODELS = 40
ROUNDS = 3
AGREEMENT = 1e-4  # anaStruct's reactions to a line load are good to about six digits

Data = dict[str, Any]
Times = defaultdict[tuple[str, str], list[float]]


def prepared_environment(bytecode: str) -> dict[str, str]:
    """One thread, OpenSeesPy's own libraries, and cached bytecode as an installed package has."""
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": str(ROOT)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    if (spec := find_spec("openseespylinux")) and spec.origin:
        folders = [str(Path(spec.origin).parent / "lib"), os.environ.get("LD_LIBRARY_PATH")]
        environment["LD_LIBRARY_PATH"] = os.pathsep.join(filter(None, folders))
    return environment | {"PYTHONPYCACHEPREFIX": bytecode}


def models_of(name: str) -> list[Data]:
    """Without heat and misfit, which not all programs know."""
    from generator.generate import generate
    from generator.library import find_template

    template = find_template(name, {"mirror": False})
    models = [generate(template, seed).model for seed in range(MODELS)]
    forces = ("nodal", "distributed")
    return [m | {"loads": [x for x in m["loads"] if x["type"] in forces]} for m in models]


def disagreement(model: Data) -> float:
    """The largest difference from Loadcase, over the largest displacement or force."""
    from solvers import SOLVERS

    ours, *others = (s.read(model, s.solve(s.build(model))) for s in SOLVERS.values())
    gaps = []
    for kinds in "uv", "R":
        names = [name for name in ours if name[0] in kinds]
        size = max(abs(ours[name]) for name in names)
        gaps += [abs(other[name] - ours[name]) / size for other in others for name in names]
    return max(gaps)


def time_solvers(models: list[Data], times: Times) -> None:
    """The programs take turns, so that a busy machine slows them alike."""
    from solvers import SOLVERS, build_anastruct, solve_anastruct

    for name, solver in SOLVERS.items():
        solving = whole = 0.0
        for model in models:
            start = time.process_time()
            built = solver.build(model)
            ready = time.process_time()
            solution = solver.solve(built)
            solving += time.process_time() - ready
            solver.read(model, solution)
            whole += time.process_time() - start
        times[name, "solve"].append(solving / len(models))
        times[name, "whole"].append(whole / len(models))
    systems, start = [build_anastruct(model) for model in models], time.process_time()
    for system in systems:
        solve_anastruct(system, naked=True)
    times["anaStruct", "naked"].append((time.process_time() - start) / len(models))


def command_seconds(name: str, count: int) -> float:
    command = [sys.executable, "-m", "app", "generate", name, "--json", "--seed=1"]
    with tempfile.TemporaryFile() as output:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([*command, f"--count={count}"], cwd=ROOT, stdout=output, check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        output.seek(0)
        if sum(line.startswith(b'{"template"') for line in output) != count:
            sys.exit(f"{name} did not give {count} variants.")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measured(name: str) -> dict[tuple[str, str], float]:
    models = models_of(name)
    if (gap := max(map(disagreement, models))) > AGREEMENT:
        sys.exit(f"The programs differ by {gap:.1e} on {name}.")
    gc.freeze()  # or a search of all that was imported would be charged to one program by chance
    times: Times = defaultdict(list)
    command_seconds(name, 20)  # fills the cache of bytecode
    for _ in range(ROUNDS):
        runs = []
        for count in 1, VARIANTS, LONG_RUN:
            time_solvers(models, times)
            runs.append(command_seconds(name, count))
        start_up, run, long_run = runs
        times["command", "later"].append((long_run - run) / (LONG_RUN - VARIANTS))
        times["command", "start"].append(start_up)
        times["command", "whole"].append(run / VARIANTS)
        times["command", "variant"].append((run - start_up) / (VARIANTS - 1))
    return {key: median(values) for key, values in times.items()} | {("all", "gap"): gap}


def print_table(columns: list[dict[tuple[str, str], float]]) -> None:
    def row(label: str, values: list[float]) -> None:
        print(f"| {label} | " + " | ".join(f"{value:.3g}" for value in values) + " |")

    def time_row(label: str, *key: str) -> None:
        row(label, [1000 * column[key[0], key[1]] for column in columns])

    def ratio_row(label: str, above: tuple[str, str], below: tuple[str, str]) -> None:
        row(label, [column[above] / column[below] for column in columns])

    print(f"| milliseconds | {' | '.join(STRUCTURES)} |\n|---|---|---|")
    for part, label in ("solve", "solve"), ("whole", "build, solve and read"):
        for program in "Loadcase", "anaStruct", "Pynite", "OpenSeesPy":
            time_row(f"{label}: {program}", program, part)
    time_row("solve with `naked=True`: anaStruct", "anaStruct", "naked")
    time_row("a variant, without start-up", "command", "variant")
    time_row("a variant, with start-up", "command", "whole")
    time_row("a later variant", "command", "later")
    time_row("start-up", "command", "start")
    print(f"\n| ratio | {' | '.join(STRUCTURES)} |\n|---|---|---|")
    theirs, variant = ("anaStruct", "solve"), ("command", "variant")
    ratio_row("solve: anaStruct ÷ Loadcase", theirs, ("Loadcase", "solve"))
    label = "build, solve and read: anaStruct ÷ Loadcase"
    ratio_row(label, ("anaStruct", "whole"), ("Loadcase", "whole"))
    ratio_row("anaStruct's solve ÷ a variant, without start-up", theirs, variant)
    ratio_row("anaStruct's solve ÷ a variant, with start-up", theirs, ("command", "whole"))
    ratio_row("anaStruct's solve ÷ a later variant", theirs, ("command", "later"))
    label = "a variant without start-up ÷ OpenSeesPy's build, solve and read"
    ratio_row(label, variant, ("OpenSeesPy", "whole"))
    row("largest relative difference between the programs", [c["all", "gap"] for c in columns])


def print_library(start_up: float) -> None:
    from generator.library import library

    print("\n| template | milliseconds a variant, without start-up |\n|---|---|")
    times = []
    for template in library():
        count = VARIANTS if template.family is None else VARIANTS_OF_A_FAMILY
        times.append(1000 * (command_seconds(template.id, count) - start_up) / count)
        print(f"| `{template.id}` | {times[-1]:.2f} |", flush=True)
    print(f"| median | {median(times):.2f} |")


def main() -> None:
    if "--prepared" not in sys.argv:
        # The loader reads LD_LIBRARY_PATH only when a process starts.
        with tempfile.TemporaryDirectory() as bytecode:
            command = [sys.executable, *sys.argv, "--prepared"]
            sys.exit(subprocess.run(command, env=prepared_environment(bytecode)).returncode)
    columns = [measured(name) for name in STRUCTURES.values()]
    print_table(columns)
    if "--quick" not in sys.argv:
        print_library(min(column["command", "start"] for column in columns))


if __name__ == "__main__":
    main()
