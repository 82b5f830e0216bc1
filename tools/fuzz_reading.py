"""Fuzz the reading of typed answers: pip install atheris, then run this with -max_total_time=60."""

import sys

import atheris

with atheris.instrument_imports(include=["engine", "generator", "grader"]):
    from generator.text.html import math_html
    from grader.compare import Case, question_of
    from grader.marking import mark_one

KEYS = [
    {"expect": 12.5, "unit": "kNm"},
    {"expect": 0, "unit": "mrad"},
    {
        "expect": "a*alpha_T*dT - F*a/(EA*sin(beta))",
        "symbols": ["a", "alpha_T", "dT", "F", "EA", "beta"],
    },
]
QUESTIONS = [question_of(Case.model_validate({**key, "answer": ""})) for key in KEYS]
# Each byte stands for a piece of the grammar, so that the fuzzer need not discover them.
PIECES = [
    *"0123456789.,' ()^*/+-=°%√²⁻½_eEAFax",
    "sin",
    "acos",
    "sqrt",
    "kN",
    "m",
    "rad",
    "pi",
    "ΔT",
    "1e300",
]


def one_input(data: bytes) -> None:
    spelled = "".join(PIECES[byte % len(PIECES)] for byte in data)
    for text in spelled, data.decode(errors="surrogateescape"):
        for question in QUESTIONS:
            mark, _ = mark_one(question, text)
            (mark.feedback + math_html(mark.read_as)).encode()


if __name__ == "__main__":
    atheris.Setup(sys.argv, one_input)
    atheris.Fuzz()
