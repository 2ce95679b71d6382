"""Helpers of the tests of the review page."""

import re
import subprocess
import sys
from contextlib import contextmanager

MARKUP = "<img src=x onerror=alert(1)>"
SCRIPT_URL = "javascript:alert(1)"


@contextmanager
def served(project, *options):
    """The address of a real `yakugo serve`, on a free loopback port."""
    command = [sys.executable, "-m", "yakugo", "-p", project.folder, "serve", "--port", "0"]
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


def post(client, route, **values):
    response = client.post(f"/api/{route}", json=values)
    assert response.status_code == 200, response.text
    return [(one["source"], one["target"], one["state"]) for one in response.json["decisions"]]
