"""Fetching one large file, through the network's proxy and with the crawler's authorities."""

import re
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

import requests

import yakugo
from corpus.progress import Progress
from crawler.http import certificates
from crawler.http.addresses import is_loopback
from settings.errors import YakugoError

_MOST_BYTES = 300 * 2**20
_SILENT_SECONDS = 60


def download(url: str, path: Path, progress: Progress) -> None:
    try:
        with tempfile.TemporaryDirectory() as scratch:
            authorities = Path(scratch) / "authorities.pem"
            authorities.write_text("\n".join(certificates.authorities()) + "\n", encoding="ascii")
            with _get(url, authorities) as response:
                _save(response, url, path, progress)
    except (requests.RequestException, ValueError) as error:
        raise _failure(url, _cause(error, url)) from error


def without_password(url: str) -> str:
    return re.sub(r"(^|//)[^/]*@", r"\1", url, count=1)


def _get(url: str, authorities: Path) -> requests.Response:
    host = urlsplit(url).hostname or ""
    return requests.get(
        url,
        headers={"User-Agent": f"yakugo/{yakugo.__version__}"},
        # To a proxy, loopback is its own computer.
        proxies={"no_proxy": host} if is_loopback(host) else None,
        verify=str(authorities),
        timeout=_SILENT_SECONDS,
        stream=True,
    )


def _save(response: requests.Response, url: str, path: Path, progress: Progress) -> None:
    if response.status_code == 407:
        raise _failure(url, _proxy_trouble(url, wants_password=True))
    if response.status_code != 200:
        raise _failure(url, f"HTTP {response.status_code}; check the address, or try again later")
    stated = response.headers.get("Content-Length", "")
    total, done = int(stated) if stated.isdecimal() else 0, 0
    with path.open("wb") as file:
        for chunk in response.iter_content(2**16):
            done += file.write(chunk)
            if max(done, total) > _MOST_BYTES:
                raise _failure(url, f"it has over {_MOST_BYTES >> 20} MB; check the address")
            progress(f"Fetching {path.name}, in kB", done // 1000, total // 1000 or None)


def _failure(url: str, cause: str) -> YakugoError:
    return YakugoError(f"Cannot fetch {without_password(url)}: {cause}.")


def _cause(error: Exception, url: str) -> str:
    """In our own words, since the library's may hold a proxy's password."""
    if isinstance(error, requests.exceptions.SSLError):
        return f"its certificate is not trusted; {certificates.REMEDY}"
    if isinstance(error, requests.exceptions.ProxyError | requests.exceptions.InvalidProxyURL):
        return _proxy_trouble(url, wants_password="failed: 407" in str(error))
    if isinstance(error, ValueError):
        return f"that address, or the one in {url.partition(':')[0]}_proxy, is not valid"
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the connection broke off; try again"
    return (
        "the server does not answer; check the address and the network, and if that has a proxy, "
        f"name it in {url.partition(':')[0]}_proxy"
    )


def _proxy_trouble(url: str, wants_password: bool) -> str:
    proxy = requests.utils.select_proxy(url, requests.utils.get_environ_proxies(url)) or ""
    address = proxy.rpartition("@")[2].rpartition("//")[2].rstrip("/")
    variable = f"{url.partition(':')[0]}_proxy"
    if wants_password:
        return (
            f"the proxy {address} wants a user name and password (407); "
            f"set {variable} to http://USER:PASSWORD@{address}"
        )
    return f"the proxy {address} refuses or does not answer; correct {variable}, or set no_proxy"
