"""The certificate authorities that a crawl trusts.

Scrapy connects through pyOpenSSL, whose own copy of OpenSSL knows no system's certificate store.
It does read the file that SSL_CERT_FILE names, so all the authorities are gathered in one.
"""

import logging
import os
import re
import ssl
import subprocess
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import certifi

REMEDY = (
    "if your network inspects HTTPS or the site has an authority of its own, name that "
    "authority's certificate file in REQUESTS_CA_BUNDLE or SSL_CERT_FILE; otherwise the site's "
    "certificate has expired or is incomplete"
)

_VARIABLES = ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE", "SSL_CERT_FILE")
_PEM = re.compile(r"-----BEGIN CERTIFICATE-----[A-Za-z0-9+/=\s]+-----END CERTIFICATE-----")
_MACOS_SECURITY = "/usr/bin/security"
_MACOS_SECONDS = 10


@cache
def trust_system_authorities() -> None:
    """In a crawl's child process, whose temporary folder its parent removes."""
    with tempfile.NamedTemporaryFile("w", suffix=".pem", delete=False) as bundle:
        bundle.write("\n".join(authorities()) + "\n")
    os.environ["SSL_CERT_FILE"] = bundle.name
    if folder := ssl.get_default_verify_paths().capath:
        os.environ.setdefault("SSL_CERT_DIR", folder)


def authorities() -> list[str]:
    """Mozilla's, the system's and those that the environment names, as PEM."""
    found = _read(Path(certifi.where())) + _of_system()
    for variable in _VARIABLES:
        if name := os.environ.get(variable):
            if not (named := _read(Path(name))):
                logging.getLogger("yakugo").warning(
                    "%s names %s, which holds no certificate that can be read. "
                    "Give it the path of a PEM or DER file.",
                    variable,
                    name,
                )
            found += named
    # OpenSSL would drop the whole file for one damaged certificate.
    return list(filter(_is_sound, dict.fromkeys(found)))


def _of_system() -> list[str]:
    context = ssl.create_default_context()  # on Windows, this loads the system's stores
    found = [ssl.DER_cert_to_PEM_cert(der).strip() for der in context.get_ca_certs(True)]
    found += _read(Path(ssl.get_default_verify_paths().openssl_cafile))
    return found + (_of_keychains() if sys.platform == "darwin" else [])


def _of_keychains() -> list[str]:
    """What the user or an administrator has added on macOS, and marked as trusted."""
    trusted = []
    with suppress(OSError, subprocess.SubprocessError), tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "certificate.pem")
        for certificate in _PEM.findall(_security("find-certificate", "-a", "-p").stdout):
            path.write_text(certificate + "\n")
            # -l: it may be an authority's own; -L: ask no server.
            if not _security("verify-cert", "-l", "-L", "-p", "ssl", "-c", str(path)).returncode:
                trusted.append(certificate)
    return trusted


def _security(*words: str) -> subprocess.CompletedProcess[str]:
    command = [_MACOS_SECURITY, *words]
    return subprocess.run(command, capture_output=True, errors="replace", timeout=_MACOS_SECONDS)


def _read(path: Path) -> list[str]:
    """The certificates in a PEM or DER file, or in a folder of them."""
    try:
        if path.is_dir():
            return [
                each for file in sorted(path.iterdir()) if file.is_file() for each in _read(file)
            ]
        data = path.read_bytes()
    except OSError:
        return []
    if data.startswith(b"\x30\x82"):  # Windows exports DER by default
        return [ssl.DER_cert_to_PEM_cert(data).strip()]
    # Without its zeros, UTF-16 from PowerShell reads as ASCII.
    return _PEM.findall(data.translate(None, b"\0\r").decode("latin-1"))


def _is_sound(certificate: str) -> bool:
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(cadata=certificate)
    except (ssl.SSLError, ValueError, TypeError):
        return False
    return True
