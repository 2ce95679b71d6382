"""Handing a job to the system's scheduler, or being the scheduler."""

import datetime as dt
import logging
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from corpus.atomic import atomic_file
from settings import schedule
from settings.errors import YakugoError
from settings.schedule import Job

logger = logging.getLogger("yakugo")

# Below the home folder. macOS asks before a program may read them, and nobody answers for a job.
_GUARDED = ("Desktop", "Documents", "Downloads", "Library/CloudStorage", "Library/Mobile Documents")


def native_scheduler() -> str:
    if native := {"darwin": "launchd", "win32": "windows"}.get(sys.platform):
        return native
    return "systemd" if Path("/run/systemd/system").is_dir() else "cron"


def described(kind: str, job: Job) -> list[str]:
    """The job as its scheduler reads it."""
    if kind in ("cron", "windows"):
        return [schedule.cron(job) if kind == "cron" else schedule.windows(job)]
    # A property list must begin with its XML declaration.
    return [
        text if kind == "launchd" else f"# {path}\n{text}"
        for path, text in _files(kind, job).items()
    ]


def error_log(job: Job) -> Path:
    """For launchd, which may not be allowed into the project's folder."""
    return Path.home() / "Library/Logs" / f"{job.name}.log"


def privacy_warning(job: Job) -> str | None:
    """Why macOS may hold up a launchd job, if it may."""
    guarded = [*(Path.home() / name for name in _GUARDED), Path("/Volumes")]
    for what, path in (("the project", job.folder), ("yakugo's environment", Path(job.python))):
        if place := next(filter(path.is_relative_to, guarded), None):
            return (
                f"macOS's privacy controls can stall a job that reads {place}. Move {what} "
                f"to your home folder, or give {Path(job.python).resolve()} Full Disk Access "
                "in System Settings, under Privacy & Security."
            )
    return None


def _files(kind: str, job: Job) -> dict[Path, str]:
    """What systemd or launchd needs, and where."""
    if kind == "launchd":
        folder, texts = Path.home() / "Library/LaunchAgents", schedule.launchd(job, error_log(job))
    else:
        config = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config")
        folder, texts = config / "systemd/user", schedule.systemd(job)
    return {folder / name: text for name, text in texts.items()}


def install(kind: str, job: Job) -> None:
    """Installing again replaces the project's job."""
    if kind == "cron":
        others = [line for line in _crontab() if not line.endswith(f"# {job.name}")]
        _set_crontab([*others, schedule.cron(job)])
        return
    if kind == "windows":
        with tempfile.TemporaryDirectory() as scratch:
            task = Path(scratch) / "task.xml"
            declaration = '<?xml version="1.0" encoding="UTF-16"?>\n'
            task.write_text(declaration + schedule.windows(job), encoding="utf-16")
            _call("schtasks", "/Create", "/F", "/TN", job.name, "/XML", str(task))
        return
    _require("launchctl" if kind == "launchd" else "systemctl")
    written = _files(kind, job)
    for path, text in written.items():
        with atomic_file(path) as partial:
            partial.write_text(text, encoding="utf-8")
    if kind == "launchd":
        error_log(job).parent.mkdir(parents=True, exist_ok=True)
        _call("launchctl", "bootout", f"gui/{os.getuid()}/{job.name}", check=False)
        _call("launchctl", "bootstrap", f"gui/{os.getuid()}", *map(str, written))
    else:
        _call("systemctl", "--user", "daemon-reload")
        _call("systemctl", "--user", "enable", "--now", f"{job.name}.timer")


def remove(kind: str, job: Job) -> bool:
    """Whether there was a job to remove."""
    if kind == "cron":
        lines = _crontab()
        others = [line for line in lines if not line.endswith(f"# {job.name}")]
        if others != lines:
            _set_crontab(others)
        return others != lines
    if kind == "windows":
        if _call("schtasks", "/Query", "/TN", job.name, check=False).returncode:
            return False
        _call("schtasks", "/Delete", "/F", "/TN", job.name)
        return True
    installed = [path for path in _files(kind, job) if path.exists()]
    if installed and kind == "launchd":
        _call("launchctl", "bootout", f"gui/{os.getuid()}/{job.name}", check=False)
    elif installed:
        _call("systemctl", "--user", "disable", "--now", f"{job.name}.timer", check=False)
    for path in installed:
        path.unlink()
    return bool(installed)


def loop(job: Job) -> None:
    """Update now and then by the timetable, each time in a process whose crash costs one run."""
    while True:
        with subprocess.Popen(job.command(logged=False), process_group=0) as update:
            try:
                code = update.wait()
            except KeyboardInterrupt:
                update.terminate()
                update.wait()
                raise
        due = job.timetable.next_after(dt.datetime.now())
        logger.info(
            "The update exited with code %d. The next is at %s.", code, f"{due:%Y-%m-%d %H:%M}"
        )
        # Short naps, since a sleeping machine stops the clock that time.sleep goes by.
        while (left := (due - dt.datetime.now()).total_seconds()) > 0:
            time.sleep(min(left, 60))


def _crontab() -> list[str]:
    listed = _call("crontab", "-l", check=False)
    if not listed.returncode:
        return listed.stdout.removesuffix("\n").split("\n") if listed.stdout else []
    # Any other failure must stop us, or the user's own entries would be overwritten.
    if "no crontab" in listed.stderr or "No such file" in listed.stderr:
        return []
    raise YakugoError(f"`crontab -l` failed, so nothing was changed: {listed.stderr.strip()}")


def _set_crontab(lines: list[str]) -> None:
    _call("crontab", "-", text="".join(f"{line}\n" for line in lines))


def _require(program: str) -> None:
    if not shutil.which(program):
        raise YakugoError(
            f"There is no `{program}` here. Name another scheduler, or run `yakugo schedule loop`."
        )


def _call(*command: str, text: str = "", check: bool = True) -> subprocess.CompletedProcess[str]:
    _require(command[0])
    done = subprocess.run(
        command,
        input=text,
        capture_output=True,
        encoding="oem" if os.name == "nt" else "utf-8",
        errors="surrogateescape",
        env=os.environ | {"LC_ALL": "C"},
    )
    if check and done.returncode:
        raise YakugoError(
            f"`{' '.join(command)}` failed: {done.stderr.strip()}\n"
            "Name another scheduler, or run `yakugo schedule loop`."
        )
    return done
