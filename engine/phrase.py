"""A sentence that is put into a language only when it is shown. Formulas stand between $."""


class Phrase:
    __slots__ = ("message", "values")

    def __init__(self, message: str, /, **values: object) -> None:
        self.message = message
        self.values = values


class Symbol(str):
    """A value of a phrase that is set as a symbol."""
