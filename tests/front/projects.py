"""Helpers of the tests of the commands."""

import json
import subprocess
import sys

from yakugo.demo import stories


def write_stories(path, documents=None):
    rows = [
        {"id": d.id, "lang": d.lang, "date": str(d.date), "title": d.title, "text": d.text}
        | {"url": f"https://courier.example/{d.id}"}
        for d in documents or stories()
    ]
    path.write_text("".join(json.dumps(row) + "\n" for row in rows))
    return path


def command(project, *words):
    return [sys.executable, "-m", "yakugo", "-p", str(project.folder), *map(str, words)]


def process(project, *words, **options):
    done = subprocess.run(command(project, *words), capture_output=True, text=True, **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def first_answer(project, term):
    return project.lookup(term).translations[0].target
