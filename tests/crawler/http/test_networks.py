"""Proxies, certificates, robots.txt and address rules. Every server is on loopback."""

import datetime as dt
import socket
import ssl
from contextlib import closing

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from crawler.http import certificates
from crawler.http.addresses import is_loopback
from crawler.news.check import check_source
from tests.crawler.as_on_windows import crawl_without_subprocesses
from tests.crawler.site import Site, reply, rss
from tests.search.pretend_network import crawl_there


@pytest.fixture
def authority(tmp_path):
    """The file of a self-signed certificate for localhost. Its key lies beside it."""
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Ansel Harbour IT")])
    now, day = dt.datetime.now(dt.UTC), dt.timedelta(1)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
        .add_extension(x509.BasicConstraints(True, None), critical=True)
        .add_extension(x509.SubjectAlternativeName([x509.DNSName("localhost")]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem, plain = serialization.Encoding.PEM, serialization.NoEncryption()
    (tmp_path / "key").write_bytes(key.private_bytes(pem, serialization.PrivateFormat.PKCS8, plain))
    (tmp_path / "authority.pem").write_bytes(certificate.public_bytes(pem))
    return tmp_path / "authority.pem"


@pytest.fixture
def secure_site(authority):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(authority, authority.with_name("key"))
    with closing(Site(tls=context)) as served:
        served.pages["/feed"] = rss(served.publish([9]))
        yield served


def at(url, **more):
    return {"url": url, "lang": "en", "delay": 0} | more


def test_a_company_network_on_windows(site, other_site, secure_site, store, monkeypatch):
    monkeypatch.setattr("crawler.news.run._crawl_in_child", crawl_without_subprocesses)
    site.pages["/feed"] = rss(site.publish([1]))
    other_site.pages["courier.test:443"] = reply(407)
    with socket.socket() as dead:
        dead.bind(("127.0.0.1", 0))
        monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{dead.getsockname()[1]}")
        monkeypatch.setenv("https_proxy", f"http://ada:hunter2@127.0.0.1:{other_site.port}")
        monkeypatch.setenv("no_proxy", "")
        outside = [at(f"{scheme}://courier.test/feed") for scheme in ("http", "https")]
        secure = at(f"https://localhost:{secure_site.port}/feed")
        local, *failed = site.crawl(store, "/feed", *outside, secure)

    assert (local.stored, local.ok) == (1, True)
    remedies = ["correct http_proxy", "407; set https_proxy=", "REQUESTS_CA_BUNDLE"]
    for report, remedy in zip(failed, remedies, strict=True):
        assert remedy in report.failures[0] and "hunter2" not in report.failures[0]


def test_a_named_authority_and_robots_txt_however_it_is_served(
    site, other_site, secure_site, authority, store, monkeypatch
):
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(authority))
    rules = b"User-agent: *\nDisallow: /news/\n"
    with closing(Site()) as host:
        host.pages["/rules/4.txt"] = rules
        site.pages["/robots.txt"] = reply(203, rules)
        other_site.pages["/robots.txt"] = reply(301, Location=f"{host.base}/rules/4.txt")
        for each in (site, other_site):
            each.pages["/feed"] = rss(each.publish([1]))
        secure = at(f"https://localhost:{secure_site.port}/feed")
        sources = ("/feed", other_site.source("/feed"), secure, secure_site.source("/feed"))
        *closed, trusted, misnamed = site.crawl(store, *sources)

    assert [report.rejected for report in closed] == [{"robots.txt": 1}] * 2
    assert trusted.stored == 1 and "issued for another host" in misnamed.failures[0]


def test_authorities_come_in_any_usual_file(authority, tmp_path, monkeypatch, caplog):
    pem = authority.read_text().strip()
    damaged = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----"
    path = tmp_path / "exported.cer"
    path.write_bytes(ssl.PEM_cert_to_DER_cert(pem))
    assert certificates._read(path) == [pem]
    path.write_bytes(f"Our own\n{damaged}\n{pem}\n".replace("\n", "\r\n").encode("utf-16"))
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(path))
    monkeypatch.setenv("CURL_CA_BUNDLE", str(tmp_path / "missing.pem"))
    found = certificates.authorities()
    assert pem in found and damaged not in found and len(found) > 50
    assert "CURL_CA_BUNDLE names" in caplog.text


@pytest.mark.parametrize("verdict", [0, 1])
def test_a_keychains_certificate_counts_if_macos_trusts_it(authority, monkeypatch, verdict):
    security = authority.with_name("security")
    security.write_text(f'#!/bin/sh\n[ $1 = verify-cert ] && exit {verdict}\ncat "{authority}"\n')
    security.chmod(0o755)
    monkeypatch.setattr(certificates, "_MACOS_SECURITY", str(security))
    assert certificates._of_keychains() == [authority.read_text().strip()][verdict:]


def test_loopback_is_told_by_its_spelling():
    assert all(map(is_loopback, ["localhost", "news.localhost", "127.0.0.2", "::1"]))
    assert not any(map(is_loopback, ["localhost.test", "127.0.0.1.test", ""]))


def test_a_public_only_source_stays_out_of_private_addresses(site, store, monkeypatch):
    monkeypatch.setattr("crawler.news.run._crawl_in_child", crawl_there)
    monkeypatch.setenv("no_proxy", "*")
    try:
        private = Site("127.0.0.2")
    except OSError:
        pytest.skip("this system has only one loopback address")
    intranet = f"http://intranet.test:{private.port}"
    with closing(private):
        site.pages |= {
            "/feed": rss([*site.publish([1]), "/in", "/refresh", f"{private.base}/listed"]),
            "/in": reply(301, Location=f"{intranet}/a"),
            "/refresh": f'<meta http-equiv="refresh" content="0;url={intranet}/b">',
        }
        guarded = {"public_only": True, "sites": (intranet, private.base)}
        rebinding = at(f"http://rebinding.test:{site.port}/feed", **guarded)
        outer, inner = site.crawl(store, rebinding, at(f"{intranet}/feed", **guarded))

    assert private.log == []
    assert (outer.stored, outer.rejected) == (1, {"private address": 3})
    assert "private address" in inner.failures[0]


def test_a_check_refuses_loopback_for_a_public_only_source(site):
    settings = site.settings(site.source("/feed", public_only=True))
    check = check_source(settings.sources[0], settings, None)
    assert "private address" in check.verdict and not site.log
