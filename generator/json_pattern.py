"""The JSON of the variants from one tape differs only in numbers, so the rest is written once."""

import re

from pydantic_core import to_json

from engine.tape.stencil import Filling
from generator.generate import variant_of
from generator.outcome import Draw, Outcome

# Marks take the numbers' places in a sample: this seed, and floats such as 1.000071e-290.
_SEED = 9_182_736_450_918_273_645
_MARK = re.compile(rf"({_SEED}|1\.\d{{5}}1e-290)")


class JsonPattern:
    def __init__(self) -> None:
        self._is_new = True
        self._pieces: list[str] = []  # every second one is a number's place
        self._order: list[int] = []

    def line(self, seed: int, draw: Draw, filling: Filling) -> str:
        if self._pieces:
            return self._filled(seed, draw, filling)
        line = _usual_line(seed, draw, filling)
        if self._is_new:
            self._is_new = False
            self._learn(draw, filling)
            if self._filled(seed, draw, filling) != line:  # some text looks like a mark
                self._pieces = []
        return line

    def _learn(self, draw: Draw, filling: Filling) -> None:
        names, count = list(draw.numbers), len(draw.numbers)
        texts = [f"1.{n:05}1e-290" for n in range(2 * count + len(filling.values))]
        marks = list(map(float, texts))
        sample = draw._replace(
            printed=dict(zip(names, marks, strict=False)),
            numbers=dict(zip(names, marks[count:], strict=False)),
        )
        line = _usual_line(_SEED, sample, filling._replace(values=marks[2 * count :]))
        places = {text: number for number, text in enumerate([str(_SEED), *texts])}
        self._pieces = _MARK.split(line)
        self._order = [places.get(text, 0) for text in self._pieces[1::2]]

    def _filled(self, seed: int, draw: Draw, filling: Filling) -> str:
        printed = map(draw.printed.__getitem__, draw.numbers)
        numbers = [seed, *printed, *draw.numbers.values(), *filling.values]
        texts = to_json(numbers, inf_nan_mode="null").decode()[1:-1].split(",")
        self._pieces[1::2] = [texts[number] for number in self._order]
        return "".join(self._pieces)


def _usual_line(seed: int, draw: Draw, filling: Filling) -> str:
    return variant_of(seed, draw, Outcome(*filling.parts())).to_json()
