"""Each request speaks one language: the one asked for, remembered, or preferred by the browser."""

from contextlib import ExitStack

from flask import Blueprint, Response, g, request

from generator.language import LANGUAGES, speaking

blueprint = Blueprint("language", __name__)

_YEAR = 365 * 24 * 3600


@blueprint.before_app_request
def _choose() -> None:
    wishes = request.args.get("lang"), request.cookies.get("lang")
    preferred = (tag[:2].lower() for tag in request.accept_languages.values())
    g.speech = ExitStack()
    g.speech.enter_context(
        speaking(next((w for w in (*wishes, *preferred) if w in LANGUAGES), "en"))
    )


@blueprint.after_app_request
def _remember(response: Response) -> Response:
    if (language := request.args.get("lang")) in LANGUAGES:
        response.set_cookie(
            "lang", language, _YEAR, secure=request.is_secure, httponly=True, samesite="Lax"
        )
    response.vary.update(["Accept-Language", "Cookie"])
    return response


@blueprint.teardown_app_request
def _forget(_: BaseException | None) -> None:
    g.pop("speech", ExitStack()).close()


@blueprint.app_context_processor
def _languages() -> dict[str, object]:
    return {"languages": LANGUAGES}
