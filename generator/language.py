"""The languages of everything that a student reads. Catalogues are read as they are, uncompiled."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib.resources import files

from engine.phrase import Phrase, Symbol

LANGUAGES = {"en": "English", "de": "Deutsch"}

Localized = dict[str, str]  # language -> text

_language: ContextVar[str] = ContextVar("language", default="en")


def current_language() -> str:
    return _language.get()


@contextmanager
def speaking(language: str) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


@cache
def catalogue(language: str) -> dict[str, str]:
    if language == "en":
        return {}
    from babel.messages.pofile import read_po

    texts: dict[str, str] = {}
    for part in (files("generator") / "locale" / language).iterdir():
        if part.name.endswith(".po"):
            with part.open("rb") as file:
                texts |= {str(e.id): str(e.string) for e in read_po(file) if e.string}
    return texts


def gettext(message: str, /, **values: object) -> str:
    """Translate, and fill in the {names}.

    >>> with speaking("de"):
    ...     gettext("Given")
    'Gegeben'
    """
    text = catalogue(current_language()).get(message, message)
    return text.format(**values) if values else text


_ = gettext


def in_every_language(text: Callable[[], str]) -> Localized:
    texts = {}
    for language in LANGUAGES:
        with speaking(language):
            texts[language] = text()
    return texts


def localized(texts: Localized) -> str:
    """In the current language, or else in one that the author wrote."""
    return texts.get(current_language()) or next(iter(texts.values()), "")


def said(phrase: object) -> str:
    """A phrase of the engine's, in authors' markup."""
    if isinstance(phrase, Phrase):
        return gettext(phrase.message, **{key: said(x) for key, x in phrase.values.items()})
    if isinstance(phrase, list):
        return joined([said(part) for part in phrase])
    return f"$\\{phrase}$" if isinstance(phrase, Symbol) else str(phrase)


def joined(names: list[str]) -> str:
    if len(names) < 2:
        return "".join(names)
    return _("{first} and {last}", first=", ".join(names[:-1]), last=names[-1])
