"""Sites as earlier versions stored them. Add folders there, but never change one."""

import hashlib
import json

from tests.app.campus import Campus
from tests.support import CASES

FROZEN = CASES / "sites"
_OF_ANSWERS = ("id", "answer", "verdict", "diagnosis", "points", "max_points", "override_comment")


def _work(problem):
    keys = json.dumps([question["answer"] for question in problem["variant"]["questions"]])
    return {
        "seed": problem["variant"]["seed"],
        "keys": hashlib.sha256(keys.encode()).hexdigest()[:12],
        "score": problem["score"],
        "answers": [[question[name] for name in _OF_ANSWERS] for question in problem["questions"]],
    }


def seen_by_staff(folder, token):
    """Every total, answer and mark, through the API."""
    campus = Campus(folder)
    client, headers = campus.app.test_client(), {"Authorization": f"Bearer {token}"}
    seen = {}
    for assessment in client.get("/api/v1/courses", headers=headers).json["courses"][0][
        "assessments"
    ]:
        address = f"/api/v1/assessments/{assessment['id']}/results"
        for result in client.get(address, headers=headers).json["results"]:
            problems = client.get(f"{address}/{result['student']['id']}", headers=headers).json
            seen[f"{assessment['title']}, {result['student']['number']}"] = {
                **{name: result[name] for name in ("state", "score", "max_score")},
                "problems": list(map(_work, problems["problems"])),
            }
    campus.close()
    return seen
