"""Waitress, set for a lecture hall."""

import socket

import waitress
from flask import Flask

from app.web.safety import LARGEST_MEGABYTES, trusted_proxies


def run_server(app: Flask, listener: socket.socket) -> None:
    waitress.serve(
        app,
        sockets=[listener],
        threads=6,
        connection_limit=900,
        channel_timeout=5,
        cleanup_interval=2,
        asyncore_use_poll=True,
        max_request_body_size=(LARGEST_MEGABYTES + 1) * 2**20,
        clear_untrusted_proxy_headers=not trusted_proxies(),
        _quiet=True,
    )
