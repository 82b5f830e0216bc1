"""Seconds for every standard result of each course case as a formula."""

import json
import time
from pathlib import Path
from statistics import median

from engine.schema import read_spec
from generator.models import results

CASES = Path(__file__).parent.parent / "tests" / "cases" / "course"
RUNS = 5


def seconds(case: dict) -> float:
    start = time.perf_counter()
    results(read_spec(case["model"]), case.get("case"), exact=True)
    return time.perf_counter() - start


if __name__ == "__main__":
    for path in sorted(CASES.glob("*.json")):
        case = json.loads(path.read_text())
        print(f"{path.stem:24} {median(seconds(case) for _ in range(RUNS)):6.3f} s")
