"""Typed answers, through the same door as `loadcase compare`."""

import json
import random

import pytest

from engine.errors import InvalidError
from grader.compare import compare
from tests.support import CASES

KNOWN = [json.loads(line) for line in (CASES / "answers.jsonl").read_text("utf-8").splitlines()]


def verdict(answer, expect, **keys):
    return compare({"answer": answer, "expect": expect, **keys})["verdict"]


def test_the_command_gives_every_known_verdict(run):
    lines = run("compare", CASES / "answers.jsonl", "--json").lines
    assert [line["verdict"] for line in lines] == [case["verdict"] for case in KNOWN]


def test_a_broken_line_does_not_stop_the_others(run, tmp_path):
    (tmp_path / "c.jsonl").write_text('{"expect": 1}\n\nnonsense\n{"expect": 1, "answer": "1"}\n')
    first, second, third = run("compare", tmp_path / "c.jsonl", "--json").lines
    assert "line 1: answer: this key is missing" in first["error"]["message"]
    assert "line 3" in second["error"]["message"]
    assert third["verdict"] == "correct"


NUMBERS = {
    -12.5: [
        "–12,5",
        "— 12.5",
        "‑12.5",
        "﹣12.5",
        "-(25/2)",
        "-12½",
        "－１２．５",
        "N = -12.5",
        "\u200e-12.5",
    ],
    1234567.5: [
        "1,234,567.5",
        "1.234.567,5",
        "1 234 567,5",
        "1’234’567.5",
        "1\u202f234\u00a0567.5",
    ],
    1234567: ["1,234,567", "1.234.567"],
    1.234: ["1.234", "+1.234", "1,2340", "1234/1000"],
    0.125: ["0,125", ",125", "⅛", "2^-3", "2⁻³", "1:8", "0.125 000"],
    21e4: [
        "2.1e5",
        "2,1E+05",
        "2.1×10^5",
        "2.1·10⁵",
        "2.1*10**5",
        "2.1x10^(5)",
        "2.1 10^5",
        "210e3",
    ],
    4.8e-4: ["4.8e−4", "4,8 × 10⁻⁴", "0.000 48", "4.8*10^{-4}"],
    1: ["sin(90°)", "2 sin 30°", "cos(0)", "√2/√2", "(3 - 1)/2", "tan(pi/4)", "1.", "sqrt(4)-1"],
}


@pytest.mark.parametrize(("value", "text"), [(v, t) for v, texts in NUMBERS.items() for t in texts])
@pytest.mark.parametrize("lang", ["en", "de"])
def test_ways_to_write_a_number(value, text, lang):
    assert verdict(text, value, rel_tol=1e-9, lang=lang) == "correct"


UNITS = {
    (5, "kNm"): [
        "5kNm",
        "5 kN m",
        "5 kN*m",
        "5 kN.m",
        "5 KNM",
        "500 kNcm",
        "5000 Nm",
        "0.005 MNm",
        "5 mkN",
        "5 [kNm]",
        "5 kNm/rad",
    ],
    (210, "MPa"): [
        "210 N/mm²",
        "210 N/mm^2",
        "21 kN/cm2",
        "0.21 GPa",
        "210 mpa",
        "210 N mm⁻²",
        "210 MN/m²",
        "210 N/(mm*mm)",
    ],
    (2, "mm"): ["0.002 m", "0,2cm", "2000 µm", "2000 μm", "2000 um", "1/500 m", "2 MM"],
    (17.4533, "mrad"): ["1°", "1 deg", "1 Grad", "0.0174533 rad", "pi/180 rad"],
    (1.2e-5, "1/K"): ["1.2e-5 1/K", "1.2e-5/K", "12e-6 K^-1", "1.2e-5 /°C"],
    (8000, "kN/m"): ["8 kN/mm", "8 MN/m", "8000 N/mm", "80 kN / cm"],
    (0.1, ""): ["10 %", "1/10"],
}


@pytest.mark.parametrize(("key", "text"), [(k, t) for k, texts in UNITS.items() for t in texts])
def test_ways_to_write_a_unit(key, text):
    assert verdict(text, key[0], unit=key[1], rel_tol=1e-5) == "correct"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("82,491", "ambiguous"),
        ("1,234 kN", "ambiguous"),
        ("1.2.3", "too many points"),
        ("1,23,4.5", "too many points"),
        ("12 5", "operator is missing"),
        ("1 1/2", "operator is missing"),
        ("12.5 kN/m", "wrong dimension"),
        ("12.5°", "wrong dimension"),
        ("12.5 lbf", "not a known unit"),
        ("12.5 kN or 13 kN", "not a known unit"),
        ("kN", "not a number"),
        ("inf", "not a number"),
        ("12.5 +", "missing next to"),
        ("(12.5", "brackets"),
        ("±12.5", "no meaning"),
        ("+-12.5", "no meaning"),
        ("0x10", "not a known unit"),
        ("__import__('os')", "not a number"),
        ("1e999", "too large"),
        ("10^10^10", "too large"),
        ("(-8)^0.5", "no value"),
        ("(" * 50 + "1" + ")" * 50, "nested too deeply"),
        ("2^" * 100 + "2", "nested too deeply"),
        ("√" * 100 + "2", "nested too deeply"),
        ("1+" * 100_000 + "1", "too long"),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_no_number_says_why(text, reason):
    result = compare({"answer": text, "expect": 12.5, "unit": "kN"})
    assert result["verdict"] == "invalid"
    assert reason in result["message"]


FORMULAS = [
    (
        "F*L**3/(3*EI)",
        "F L EI",
        [
            "FL³/3EI",
            "1/(3EI)FL^3",
            "F L^3 / 3 EI",
            "1/3 FL^3/EI",
            "F*L**3/3/E/I",
            "0.333FL^3/(E I)",
            "L^3F/(3·EI)",
            "(FL^3)/(3*(E*I))",
        ],
        ["FL^3/3*EI", "FL^2/3EI", "0.34FL^3/EI", "0"],
        ["FL^3/3E", "Fl^3/3EI", "F L3/3EI"],
    ),
    (
        "q*L**2/8",
        "q L",
        ["1/8qL^2", "q/8 L^2", "qL(L/8)", "⅛qL²", "M = qLL/8"],
        ["q(L/8)^2", "-qL^2/8"],
        ["qL^2/8 kNm", "q L^"],
    ),
    (
        "sqrt(2)*F/2",
        "F",
        ["√2F/2", "F/√2", "√2/2 F", "F sin 45°", "F/sqrt2", "F 2^-0.5", "F·2^(-1/2)", "0,707F"],
        ["√(2F)/2", "0.7F - 0.01F"],
        [],
    ),
    (
        "F/(sin(alpha)**2*cos(alpha))",
        "F alpha",
        [
            "F/(sin²α cos α)",
            "F/(sin^2(alpha)*cos(alpha))",
            "F/((1-cos(α)^2)cosα)",
            "2F/(sin 2α sin α)",
            r"F/(\sin^2\alpha \cdot \cos\alpha)",
        ],
        ["F/(cos²α sin α)", "F/(sin(α^2) cos α)"],
        ["F/sin(beta)"],
    ),
    (
        "a*alpha_T*dT + dL0",
        "a alpha_T dT dL0",
        ["aα_TΔT+ΔL₀", "a alphaT Delta T + Delta L_0", "dL_{0} + a·αT·∆T"],
        ["a alpha_T dT", "dL0"],
        ["a alpha dT + dL0"],
    ),
    (
        "1.2e-5*dT*a + 1000*F*a/EA",
        "dT a F EA",
        ["a(1000F/EA + 12e-6 dT)"],
        ["1000 F a/EA", "1000 F a/EA + 1.3e-5 a dT"],
        [],
    ),
    (
        "a*(a - b)/(2*E1)",
        "a b E1",
        ["(a^2 - ab)/(2E1)", "0.5a²/E₁ - 0.501ab/E_1"],
        ["a(b - a)/(2E1)", "a·sqrt((a-b)^2)/(2E1)"],
        [],
    ),
    ("0", "F", ["0", "F - F"], ["F/1000"], []),
]


@pytest.mark.parametrize(("key", "symbols", "correct", "wrong", "invalid"), FORMULAS)
def test_formulas(key, symbols, correct, wrong, invalid):
    expected = (
        dict.fromkeys(correct, "correct")
        | dict.fromkeys(wrong, "wrong")
        | dict.fromkeys(invalid, "invalid")
    )
    assert {text: verdict(text, key, symbols=symbols.split()) for text in expected} == expected


def test_an_unknown_symbol_lists_those_allowed():
    result = compare({"answer": "x", "expect": "alpha_T*dT", "symbols": ["alpha_T", "dT"]})
    assert "α_T, ΔT" in result["message"]


@pytest.mark.parametrize("seed", range(10))
def test_any_number_in_any_usual_style_reads_back(seed):
    rng = random.Random(seed)
    for _ in range(200):
        value = round(rng.uniform(-1, 1) * 10 ** rng.randint(0, 8), rng.randint(1, 4))
        group, mark = rng.choice(
            [("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("'", ".")]
        )
        text = f"{value:,.4f}".translate({44: group, 46: mark, 45: rng.choice("-−–")})
        unit, factor = rng.choice([("", 1), (" kN", 1), ("N", 1e-3), (" MN", 1e3)])
        assert (
            verdict(
                text + unit, value * factor, unit="kN", rel_tol=1e-12, lang=rng.choice(["en", "de"])
            )
            == "correct"
        ), text


def random_formula(rng, depth):
    """The same formula in Python's syntax and as a student might type it."""
    if not depth:
        return rng.choice([("q", "q"), ("L", "L"), ("alpha", "α"), ("3", "(3)"), ("0.5", "(0,5)")])
    (a, typed_a), (b, typed_b) = (
        random_formula(rng, depth - 1),
        random_formula(rng, rng.randrange(depth)),
    )
    return rng.choice(
        [
            (f"({a}+{b})", f"({typed_a} + {typed_b})"),
            (f"({a}*{b})", f"({typed_a}{rng.choice(['', ' ', '·', '*'])}{typed_b})"),
            (f"({a}/{b})", f"({typed_a}/{typed_b})"),
            (f"({a}**2)", f"({typed_a}{rng.choice(['^2', '**2', '²'])})"),
            (f"sqrt({a})", f"({rng.choice(['√', 'sqrt'])}({typed_a}))"),
        ]
    )


@pytest.mark.parametrize("seed", range(10))
def test_any_formula_equals_its_typed_form_and_not_a_multiple(seed):
    rng = random.Random(seed)
    for _ in range(25):
        key, typed = random_formula(rng, 4)
        assert verdict(typed, key, symbols=["q", "L", "alpha"]) == "correct", typed
        assert verdict(f"1.02{typed}", key, symbols=["q", "L", "alpha"]) == "wrong", typed


@pytest.mark.parametrize("seed", range(5))
def test_any_jumble_gets_a_verdict(seed):
    rng = random.Random(seed)
    bits = [
        *"0129.,' ()^*/+-=°%√²⁻½_eEx\\\0é٣",
        "sin",
        "kN",
        "m",
        "q",
        "L",
        "pi",
        "10",
        "1e300",
        "\ud800",
    ]
    for _ in range(1500):
        text = "".join(rng.choices(bits, k=rng.randint(1, 9)))
        for keys in {"expect": 1, "unit": "kN"}, {"expect": "q*L", "symbols": ["q", "L"]}:
            result = compare({"answer": text, **keys})
            assert result["verdict"] in ("correct", "wrong", "invalid", "blank")
            json.dumps(result, ensure_ascii=False).encode()


def test_a_remark_is_ignored_but_a_misspelt_key_is_not():
    assert verdict("1", 1, why="plain", id=7) == "correct"
    with pytest.raises(InvalidError, match='Did you mean "rel_tol"'):
        verdict("1", 1, reltol=0)
