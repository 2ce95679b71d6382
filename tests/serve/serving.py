"""Helpers of the tests of the review page."""

import io
import re
import subprocess
import sys
from contextlib import contextmanager

from docx import Document

MARKUP = "<img src=x onerror=alert(1)>"
SCRIPT_URL = "javascript:alert(1)"
UPLOAD = {"X-Requested-With": "yakugo"}


@contextmanager
def served(folder, *options):
    """The address of a real `yakugo serve`, on a free loopback port."""
    command = [sys.executable, "-m", "yakugo", "-p", folder, "serve", "--port", "0"]
    with subprocess.Popen([*command, *options], stderr=subprocess.PIPE, text=True) as server:
        try:
            line = server.stderr.readline()
            address = re.search(r"http://127\.0\.0\.1:\d+", line)
            assert address, line
            yield address[0]
        finally:
            server.terminate()
            assert "Traceback" not in server.communicate()[1]


def get(client, route, **values):
    response = client.get(f"/api/{route}", query_string=values)
    assert response.status_code == 200, response.text
    return response.json


def uploaded(client, route, **fields):
    """A field of files is a dictionary of their names and bytes."""
    data = {
        name: [(io.BytesIO(body), path) for path, body in value.items()]
        if isinstance(value, dict)
        else value
        for name, value in fields.items()
    }
    response = client.post(f"/api/{route}", data=data, headers=UPLOAD)
    assert response.status_code == 200, response.text
    return response.json


def docx(text):
    document, saved = Document(), io.BytesIO()
    for line in text.splitlines():
        document.add_paragraph(line)
    document.save(saved)
    return saved.getvalue()


def post(client, route, **values):
    response = client.post(f"/api/{route}", json=values)
    assert response.status_code == 200, response.text
    return [(one["source"], one["target"], one["state"]) for one in response.json["decisions"]]
