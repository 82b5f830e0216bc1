"""The JSON API, for staff with a token."""

from app.web.api.routes import blueprint

__all__ = ["blueprint"]
