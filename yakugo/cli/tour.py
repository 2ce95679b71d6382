"""The `demo` command."""

import shlex
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

from yakugo.cli import answer_table, operating, terminal
from yakugo.cli.options import argument
from yakugo.project import Project


def demo(
    folder: Annotated[
        Path | None, argument("DIR", "Keep the project here; by default it is temporary.")
    ] = None,
) -> None:
    """Crawl a fictional news site, offline, and look up its terms.

    \b
    Example:
      yakugo demo
      yakugo demo velmora && yakugo -p velmora serve
    """
    from yakugo.demo import LANGUAGES, TERMS, stories
    from yakugo.demo.site import serving

    with ExitStack() as stack:
        place = folder or stack.enter_context(
            tempfile.TemporaryDirectory(prefix="yakugo-demo-", ignore_cleanup_errors=True)
        )
        project = Project.create(place, LANGUAGES, progress=terminal.progress)
        with serving(stories()) as site:
            terminal.say(
                f"Serving {len(site.documents)} fictional, model-written articles at {site.url}."
            )
            for lang in LANGUAGES:
                project.add_source(site.feed(lang), lang, delay=0)
            operating.finish(project.update())
            for lang in LANGUAGES:  # the site is about to go, and would fail every later update
                project.remove_source(site.feed(lang))
        terminal.say("\nThe dictionary has none of these terms:\n")
        answers = project.lookup_many(TERMS, top=1, examples=1)
        terminal.out(answer_table.table(answers, every_example=False))
    if folder:
        join = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
        terminal.say(f"\nNext: yakugo -p {join([str(folder)])} serve")
    else:
        terminal.say("\nTo keep the project and explore it: yakugo demo velmora")
