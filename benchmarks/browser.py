"""A light stand-in for a browser: its cookies, its cache, and its six connections to loopback."""

import asyncio
import html
import re
from collections import Counter
from collections.abc import Mapping
from posixpath import dirname, join, normpath
from typing import NamedTuple
from urllib.parse import urlencode

CONNECTIONS = 6
TIMEOUT = 60  # seconds, after which a page counts as failed

_IN_PAGE = re.compile(r'<(?:link|script) [^>]*?(?:href|src)="([^"]+)"')
_IN_FILE = re.compile(rb'url\("?(?!data:)([^")]+)|^import .* from "([^"]+)"', re.MULTILINE)
_HIDDEN = re.compile(r'<input type="hidden" name="([^"]+)" value="([^"]*)"')
_USUAL_HEADERS = {
    "User-Agent": "Mozilla/5.0 (X11; Linux x86_64) Loadcase benchmark",
    "Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
    "Accept-Language": "en-GB,en;q=0.9,de;q=0.8",
}

Connection = tuple[asyncio.StreamReader, asyncio.StreamWriter]


class FailedError(Exception):
    """A request got no reply, or not the one that was due."""


class _ClosedError(ConnectionError):
    """The connection ended before the first byte of a reply."""


class Reply(NamedTuple):
    status: int
    headers: dict[str, str]
    body: bytes


def hidden_fields(page: str) -> dict[str, str]:
    return {name: html.unescape(value) for name, value in _HIDDEN.findall(page)}


class Browser:
    def __init__(self, port: int, counts: Counter[str]) -> None:
        self.port, self.counts, self.location = port, counts, ""
        self._cookies: dict[str, str] = {}
        self._cached: set[str] = set()
        self._idle: list[Connection] = []
        self._free = asyncio.Semaphore(CONNECTIONS)

    async def open(self, path: str, form: Mapping[str, str] | None = None) -> str:
        """A page, after its redirects, with every file that it needs and the cache lacks."""
        if form is None:
            reply = await self.request("GET", path)
        else:
            kind = {"Content-Type": "application/x-www-form-urlencoded"}
            reply = await self.request("POST", path, urlencode(form).encode(), kind)
        if reply.status == 303:
            return await self.open(reply.headers["location"])
        self.location, page = path, reply.body.decode()
        await asyncio.gather(*map(self._load, _IN_PAGE.findall(page.partition("</head>")[0])))
        return page

    async def _load(self, path: str) -> None:
        if path in self._cached:
            return
        self._cached.add(path)
        reply = await self.request("GET", path)
        if "immutable" not in reply.headers["cache-control"]:
            self._cached.remove(path)
        if reply.headers["content-type"].startswith("text/"):
            needed = (b"".join(found).decode() for found in _IN_FILE.findall(reply.body))
            await asyncio.gather(*(self._load(normpath(join(dirname(path), n))) for n in needed))

    async def request(
        self,
        method: str,
        path: str,
        body: bytes = b"",
        headers: Mapping[str, str] | None = None,
        timeout: float = TIMEOUT,
    ) -> Reply:
        cookies = "; ".join(f"{name}={value}" for name, value in self._cookies.items())
        lines = {"Host": f"127.0.0.1:{self.port}", **_USUAL_HEADERS, "Cookie": cookies}
        lines |= {**(headers or {}), "Content-Length": str(len(body))} if body else {}
        head = "".join(f"{name}: {value}\r\n" for name, value in lines.items())
        self.counts["requests"] += 1
        try:
            async with asyncio.timeout(timeout), self._free:
                reply = await self._send(f"{method} {path} HTTP/1.1\r\n{head}\r\n".encode() + body)
        except (OSError, EOFError) as error:
            raise FailedError(f"{method} {path}: {type(error).__name__}") from None
        if reply.status not in (200, 303):
            raise FailedError(f"{method} {path}: {reply.status}")
        return reply

    async def _send(self, message: bytes) -> Reply:
        """Like a browser, it sends again only if the server had just closed an idle connection."""
        while self._idle:
            reader, writer = connection = self._idle.pop()
            if reader.at_eof():
                writer.close()
                continue
            try:
                return await self._exchange(connection, message)
            except _ClosedError:
                self.counts["sent again"] += 1
        return await self._exchange(await asyncio.open_connection("127.0.0.1", self.port), message)

    async def _exchange(self, connection: Connection, message: bytes) -> Reply:
        reader, writer = connection
        try:
            writer.write(message)
            reply = await _read_reply(reader)
        except BaseException:
            writer.close()
            raise
        if cookie := reply.headers.get("set-cookie"):
            name, _, value = cookie.partition(";")[0].partition("=")
            self._cookies[name] = value
        if reply.headers.get("connection") == "close":
            writer.close()
        else:
            self._idle.append(connection)
        return reply

    def close(self) -> None:
        for _, writer in self._idle:
            writer.close()


async def _read_reply(reader: asyncio.StreamReader) -> Reply:
    try:
        first = await reader.readexactly(1)
    except (ConnectionError, EOFError):
        raise _ClosedError from None
    status, *lines = (first + await reader.readuntil(b"\r\n\r\n")).decode().strip().split("\r\n")
    headers = {name.lower(): value for name, _, value in (x.partition(": ") for x in lines)}
    body = await reader.readexactly(int(headers["content-length"]))
    return Reply(int(status.split()[1]), headers, body)
