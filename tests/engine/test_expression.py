import pytest

from engine.errors import InvalidError
from engine.expression.evaluation import evaluate, holds
from engine.expression.parser import parse
from engine.expression.tree import to_text
from tests.support import python_value

VALUES = {"a": 1.5, "E": 2.0, "I": 3.0, "lambda_1": 0.5}


@pytest.mark.parametrize(
    "text",
    [
        "-a**2",
        "2**-a*3",
        "2**3**a",
        "(2**3)**a",
        "a/E/I",
        "a/(E/I)",
        "a-(E-I)",
        "a*-E",
        "-(a+E)*I",
        "(-a)**2",
        "sin(a)**2+cos(pi/3)",
        "1.e-2+.5*lambda_1",
    ],
)
def test_agrees_with_python_and_survives_printing(text):
    expected = pytest.approx(python_value(text, VALUES))
    assert evaluate(parse(text), VALUES) == expected
    assert python_value(to_text(parse(text)), VALUES) == expected


@pytest.mark.parametrize(
    "text",
    ["", "2a", "(a", "a)", "a+", "1,5", "a.b", "f(a)", "sqrt(-a)", "a<2", "'a'", "(" * 99 + "1"],
)
def test_nonsense_is_refused(text):
    with pytest.raises(InvalidError):
        evaluate(parse(text), VALUES)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("1 < a < 2", True), ("not a > 1 or E == 2", True), ("a > 1 and I != 3", False)],
)
def test_conditions(text, expected):
    assert holds(parse(text), VALUES) is expected
