import re

import jsonschema
import pytest
from openapi_spec_validator import validate

from tests.app.campus import on_sqlite


@pytest.fixture
def call(campus):
    """Each reply is checked against the OpenAPI description."""
    token = re.search(r"lc_[\w-]+", campus.teacher.post("/account/tokens", label="script").text)[0]
    client = campus.app.test_client()
    description = client.get("/api/v1/openapi.json").json

    def request(path, body=None, **arguments):
        method, headers = "post" if body else "get", {"Authorization": f"Bearer {token}"}
        address = f"/api/v1{path}".format(**arguments)
        reply = client.open(address, method=method, json=body, headers=headers)
        replies = description["paths"][f"/api/v1{path}"][method]["responses"]
        content = replies.get(str(reply.status_code), replies["default"])["content"]
        jsonschema.validate(reply.json, {**description, **content["application/json"]["schema"]})
        return reply

    return request


@on_sqlite
def test_the_description_is_valid_and_has_every_route(campus):
    description = campus.app.test_client().get("/api/v1/openapi.json").json
    validate(description)
    routes = [rule for rule in campus.app.url_map.iter_rules() if rule.rule.startswith("/api/")]
    assert len(description["paths"]) == len(routes) - 1


@on_sqlite
def test_a_variant_is_fetched_and_marked(call):
    assert "heated-truss" in [each["id"] for each in call("/templates").json["templates"]]
    path, where = "/templates/{template}/variants/{seed}", {"template": "heated-truss", "seed": 7}
    key = call(path, **where).json["questions"][0]["answer"]
    report = call(
        f"{path}/marks", {"answers": {"u_B": f"{key / 10:.5f} cm", "v_B": "?"}}, **where
    ).json
    assert (report["score"], report["max_score"]) == (2, 8)
    assert [mark["verdict"] for mark in report["questions"][:3]] == ["correct", "invalid", "blank"]
    for body in {"u_B": "1"}, {"answers": {"absent": "1"}}, {"answers": 1}:
        assert call(f"{path}/marks", body, **where).status_code == 422
    assert call(path, template="absent", seed=1).status_code == 404
    assert call(path, template="heated-truss", seed=2**70).status_code == 422


def test_results_and_a_students_work_are_read(campus, call):
    exam = campus.exam()
    desk = campus.student().start(exam)
    desk.save(M=desk.keys()["M"])
    desk.hand_in()
    campus.work()
    assert call("/courses").json["courses"][0]["assessments"][0]["id"] == exam.id
    path = "/assessments/{assessment}/results"
    results = call(path, assessment=exam.id).json["results"]
    assert [(r["student"]["number"], r["state"], r["score"]) for r in results[:2]] == [
        ("0001", "handed-in", 2),
        ("0002", "open", None),
    ]
    work = call(path + "/{student}", assessment=exam.id, student=results[0]["student"]["id"]).json
    assert work["problems"][0]["variant"]["seed"] == desk.variants[0].seed
    assert [q["points"] for q in work["problems"][0]["questions"]] == [0, 2, 0]


def test_a_cookie_is_no_token_and_a_revoked_token_is_none(campus, call):
    assert campus.teacher.get("/api/v1/courses").status_code == 401
    campus.teacher.post("/account/tokens/revoke", token="1")
    assert call("/courses").status_code == 401
