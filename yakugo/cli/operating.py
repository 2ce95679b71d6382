"""Commands that run the project and keep it safe."""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from corpus.store.runs import Run
from yakugo.cli import status_table, terminal
from yakugo.cli.options import Since, TableOrJson, Until, argument, flag, option, project
from yakugo.cli.terminal import ExitCode

_SHOWN_FAILURES = 10


def crawl(
    context: typer.Context,
    since: Since = None,
    until: Until = None,
    max_pages: Annotated[int | None, option("N", "The most articles a source.")] = None,
) -> None:
    """Fetch new articles, and leave the lexicon as it is.

    \b
    Example:
      yakugo crawl --since 2024-01-01 --max-pages 500
    """
    finish(project(context).crawl(since=since, until=until, max_pages=max_pages))


def update(
    context: typer.Context,
    no_crawl: Annotated[bool, flag("--no-crawl", "Fetch no news; use what is stored.")] = False,
    no_web: Annotated[bool, flag("--no-web", "Ask no search engine.")] = False,
    rebuild: Annotated[bool, flag("--rebuild", "Learn everything again.")] = False,
    scheduler: Annotated[str | None, option("ADDRESS", "Work on this Dask cluster.")] = None,
) -> None:
    """Crawl, then bring the lexicon up to date.

    Exit codes: 0 success, 3 partial failure, 1 failure, 4 already running.

    \b
    Example:
      yakugo update
      yakugo update --no-crawl --rebuild
    """
    from corpus.numeric.memory import share_one_pool

    share_one_pool()
    opened = project(context)
    finish(opened.update(crawl=not no_crawl, web=not no_web, rebuild=rebuild, scheduler=scheduler))


def finish(run: Run) -> None:
    """Report a run, and exit unless it was a success."""
    for failure in run.failures[:_SHOWN_FAILURES]:
        terminal.warn(failure)
    if len(run.failures) > _SHOWN_FAILURES:
        terminal.warn("`yakugo status --format json` lists more failures.")
    summary = f"{status_table.work_done(run.counts)} ({sum(run.seconds.values()):.1f} s)."
    if run.outcome == "success":
        terminal.say(f"Done: {summary}")
        return
    partial = run.outcome == "partial"
    terminal.error(f"The {run.command} {'partly failed' if partial else 'failed'}: {summary}")
    raise typer.Exit(ExitCode.PARTIAL if partial else ExitCode.FAILURE)


def status(context: typer.Context, format: TableOrJson = "table") -> None:
    """Show the documents, sources, signals and latest runs.

    \b
    Example:
      yakugo status --format json
    """
    report = project(context).status()
    terminal.out([terminal.as_json(report, 2)] if format == "json" else status_table.table(report))


def schedule(
    context: typer.Context,
    kind: Annotated[
        Literal["cron", "systemd", "launchd", "windows", "loop"] | None,
        argument("KIND", "cron, systemd, launchd or windows, by default this machine's; or loop."),
    ] = None,
    at: Annotated[str, option("HH:MM", "The local time of the update.")] = "06:00",
    every: Annotated[int, option("HOURS", "Hours between updates.")] = 24,
    install: Annotated[bool, flag("--install", "Install the job instead of printing it.")] = False,
    remove: Annotated[bool, flag("--remove", "Remove the installed job.")] = False,
) -> None:
    """Update every day. `loop` stays in the foreground, for containers.

    \b
    Example:
      yakugo schedule cron --at 05:30 --install
      yakugo schedule loop --every 6
    """
    from settings.schedule import Job, Timetable
    from yakugo import scheduling

    if install + remove + (kind == "loop") > 1:
        raise typer.BadParameter("choose one of --install, --remove and loop")
    job = Job(sys.executable, project(context).folder.resolve(), Timetable.parse(at, every))
    chosen = kind or scheduling.native_scheduler()
    if chosen == "launchd" and not remove and (warning := scheduling.privacy_warning(job)):
        terminal.warn(warning)
    if chosen == "loop":
        scheduling.loop(job)
    elif install:
        scheduling.install(chosen, job)
        terminal.say(f"Installed the {chosen} job {job.name}.")
        if chosen == "systemd":
            terminal.say("To keep it running while you are logged out: loginctl enable-linger")
        elif chosen == "launchd":
            terminal.say(f"If it cannot start, {scheduling.error_log(job)} says why.")
    elif remove:
        removed = scheduling.remove(chosen, job)
        terminal.say(f"Removed {job.name}." if removed else f"No {chosen} job was installed.")
    else:
        terminal.out(scheduling.described(chosen, job))
        terminal.say("Nothing is installed until you add --install.")


def backup(
    context: typer.Context,
    folder: Annotated[Path, argument("DIR", "The folder for the copy.")],
    overwrite: Annotated[bool, flag("--overwrite", "Replace an earlier backup.")] = False,
) -> None:
    """Copy the project, even during an update. The copy is a project too.

    \b
    Example:
      yakugo backup ~/backups/news-2024-03-05
    """
    copy = project(context).backup(folder, overwrite=overwrite)
    terminal.say(f"Backed up to {copy.folder}. Open the copy with -p.")
