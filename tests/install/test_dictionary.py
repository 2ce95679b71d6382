"""Replacing the default dictionary with a newer edition."""

import datetime as dt
import gzip
import ipaddress
import os
import socket
import ssl
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from corpus.identity import term_id
from corpus.languages import language
from corpus.seeds import default, editions, jmdict
from tests.install import edrdg
from yakugo import Project, YakugoError, dictionary_update

NEWER = (
    edrdg.WORDS
    + "<entry><r_ele><reb>カイト</reb></r_ele><sense><gloss>kite</gloss></sense></entry>"
)


def translations(lang, term):
    (found,) = default.translations(
        jmdict.current(), lang, [term_id(language(lang).key(term))]
    ).values()
    return found


class Files(SimpleHTTPRequestHandler):
    """Also answers as a proxy would, if it is given the password."""

    def do_GET(self):
        if self.path.startswith("http") and "Proxy-Authorization" not in self.headers:
            return self.do_CONNECT()
        self.path = urlsplit(self.path).path
        return super().do_GET()

    def do_CONNECT(self):
        self.send_error(407)

    def log_message(self, *_):
        pass


@contextmanager
def serving(folder, certificate=None):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Files, directory=folder)) as server:
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate)
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


@pytest.fixture(autouse=True)
def no_proxies(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)


@pytest.fixture
def dead_port():
    with socket.socket() as taken:
        taken.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{taken.getsockname()[1]}"


def test_an_edition_is_read_as_the_installed_one_is(mirror):
    assert translations("en", "kites") == ["凧", "紙鳶", "鳶", "とび"]
    assert translations("ja", "ラボ") == ["R&D lab"]
    assert translations("ja", "ヴェルモラ") == ["Velmora"]
    assert translations("en", "Kirisawa") == ["霧沢"]
    assert translations("en", "Drachen") == []
    assert jmdict.read_as(["たこ"]) == [("凧", "たこ", True), ("紙鳶", "たこ", False)]


def test_updating_from_a_server_and_going_back(yakugo, mirror, monkeypatch, dead_port):
    monkeypatch.setenv("http_proxy", f"http://{dead_port}")
    edrdg.publish(mirror, NEWER, "2025-02-01")
    with serving(mirror) as server:
        words = ".", "dict", "update", "--from", f"http://{server}"
        assert "now dates from 2025-02-01" in yakugo(*words).err
        assert "カイト" in translations("en", "kite")
        assert "Nothing changed" in yakugo(*words).err
        assert "HTTP 404" in yakugo(*words[:-1], f"http://{server}/none", code=1).err
    assert "2021-04-17" in yakugo(".", "dict", "update", "--reset").err
    assert editions.current() == editions.installed()


_SOUND = edrdg.xml("JMdict", NEWER)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(_SOUND)[:-20], "cut short or damaged"),
        (_SOUND[:-30], "cut short or damaged"),
        (b"<html>Please log in</html>", "not JMdict"),
        (b"", "not JMdict"),
        (edrdg.xml("JMnedict", edrdg.NAMES), "not JMdict"),
        (_SOUND.replace(b"created", b""), "when it was created"),
        (edrdg.xml("JMdict", ""), "no entry"),
        (edrdg.xml("JMdict", "<x/>" * 500_000), "far too long"),
        (edrdg.xml("JMdict", NEWER.splitlines()[-1]), "has 1 entries.*--force"),
        (edrdg.xml("JMdict", NEWER, "2024-12-31"), "dates from 2024-12-31.*--force"),
    ],
    ids=range(10),
)
def test_a_bad_file_changes_nothing(mirror, content, message):
    before = editions.current()
    (mirror / "JMdict_e.gz").write_bytes(content)
    with pytest.raises(YakugoError, match=f"JMdict_e.gz.*{message}"):
        dictionary_update.update(str(mirror))
    assert editions.current() == before
    assert list(before.database.parent.iterdir()) == [before.database]


def test_status_dates_the_dictionary(yakugo, mirror, tmp_path):
    project = Project.create(tmp_path / "project", ("ja", "en"))
    assert "JMdict and JMnedict of 2025-01-05" in yakugo(project, "status").out
    assert Project.create(tmp_path / "es", ("en", "es")).status()["default_dictionary_date"] is None


def test_a_damaged_edition_can_be_replaced(mirror):
    editions.fetched_path().write_bytes(b"damaged" * 1000)
    with pytest.raises(YakugoError, match="dict update --force"):
        translations("en", "kite")
    (mirror / "JMdict_e").write_bytes(_SOUND)  # as a browser may leave it
    (mirror / "JMdict_e.gz").unlink()
    dictionary_update.update(str(mirror), force=True)
    assert "カイト" in translations("en", "kite")


def test_a_proxy_is_used_and_its_refusal_explained(mirror, monkeypatch, dead_port):
    edrdg.publish(mirror, NEWER)
    with serving(mirror) as proxy:
        for scheme in ("http", "https"):
            monkeypatch.setenv(f"{scheme}_proxy", f"http://{proxy}")
            with pytest.raises(YakugoError, match=f"{proxy} wants a user name.*{scheme}_proxy"):
                dictionary_update.update(f"{scheme}://mirror.invalid/")
        monkeypatch.setenv("http_proxy", f"http://me:secret@{proxy}")
        assert dictionary_update.update("http://mirror.invalid/")["JMdict"].entries == 4
    monkeypatch.setenv("http_proxy", f"http://me:secret@{dead_port}")
    with pytest.raises(YakugoError, match=f"proxy {dead_port} refuses") as failure:
        dictionary_update.update("http://mirror.invalid/")
    assert "secret" not in str(failure.value)


def test_a_private_authority_is_trusted_once_it_is_named(mirror, tmp_path, monkeypatch):
    key, today = ec.generate_private_key(ec.SECP256R1()), dt.datetime.now(dt.UTC)
    name = x509.Name.from_rfc4514_string("CN=Test")
    host = x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))])
    period = today - dt.timedelta(1), today + dt.timedelta(1)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, *period)
    certificate = builder.add_extension(host, False).sign(key, hashes.SHA256())
    pem, file = serialization.Encoding.PEM, tmp_path / "private.pem"
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    file.write_bytes(certificate.public_bytes(pem) + secret)
    with serving(edrdg.publish(mirror, NEWER), file) as server:
        with pytest.raises(YakugoError, match=r"not trusted.*REQUESTS_CA_BUNDLE"):
            dictionary_update.update(f"https://{server}")
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(file))
        assert dictionary_update.update(f"https://{server}")
