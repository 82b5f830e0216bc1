"""Headers, cookies, and limits that hold for every request."""

import os

from flask import Flask, Response, request
from flask.sessions import SecureCookieSessionInterface
from flask_wtf import CSRFProtect
from werkzeug.middleware.proxy_fix import ProxyFix

from app.storage.secret import Secret
from engine.errors import InvalidError

USUAL_BYTES = 256 * 1024
LARGEST_MEGABYTES = 500  # of any route

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


class _Cookies(SecureCookieSessionInterface):
    def get_cookie_secure(self, app: Flask) -> bool:
        return request.is_secure


def trusted_proxies() -> int:
    text = os.environ.get("LOADCASE_PROXIES", "").strip() or "0"
    if not text.isdecimal():
        raise InvalidError("must be the number of proxies in front, such as 1.", "LOADCASE_PROXIES")
    return int(text)


def protect(app: Flask, secret: Secret) -> None:
    app.config.update(
        MAX_CONTENT_LENGTH=USUAL_BYTES,
        SECRET_KEY=secret.digest("cookies"),
        SESSION_COOKIE_NAME=f"loadcase-{secret.digest('cookie name').hex()[:6]}",
        SESSION_COOKIE_SAMESITE="Lax",
        WTF_CSRF_CHECK_DEFAULT=False,  # `access` checks, once it has set the route's size limit
        WTF_CSRF_TIME_LIMIT=None,
    )
    app.session_interface = _Cookies()
    CSRFProtect(app)
    app.after_request(_add_headers)
    if count := trusted_proxies():
        fixed = ProxyFix(app.wsgi_app, x_for=count, x_proto=count, x_host=count)
        app.wsgi_app = fixed  # type: ignore[method-assign]


def _add_headers(response: Response) -> Response:
    response.headers.update(HEADERS)
    # So that the next person at a shared computer finds nothing behind the back button.
    response.headers.setdefault("Cache-Control", "no-store")
    if request.is_secure:
        response.headers["Strict-Transport-Security"] = "max-age=31536000"
    return response
