"""Record what some seeds give, so that the tests notice a change."""

import hashlib
import json
from pathlib import Path

from generator.generate import generate
from generator.library import library_files, library_template

PINNED = Path(__file__).parent.parent / "tests" / "cases" / "pinned.json"
SEEDS = (1, 2, 987_654_321)


def fingerprints(template_id: str) -> list[str]:
    """Of givens, model and keys, to seven digits. Wording may change freely."""
    found = []
    for seed in SEEDS:
        text = generate(library_template(template_id), seed).to_json()
        data = json.loads(text, parse_float=lambda digits: f"{float(digits):.7g}")
        keys = [(q["id"], q["asks"], q["points"], q["answer"]) for q in data["questions"]]
        content = json.dumps([data["givens"], data["model"], keys], sort_keys=True)
        found.append(hashlib.sha256(content.encode()).hexdigest()[:12])
    return found


if __name__ == "__main__":
    lines = (f'  "{name}": {json.dumps(fingerprints(name))}' for name in library_files())
    PINNED.write_text("{\n" + ",\n".join(lines) + "\n}\n")
