import datetime as dt
import os
import plistlib
import shutil
import signal
import subprocess
import sys
from pathlib import Path, PureWindowsPath
from xml.etree import ElementTree

import pytest

from settings import schedule
from settings.schedule import Job, Timetable
from tests.front.projects import command
from yakugo import Project, YakugoError, scheduling

AWKWARD = "100% \"news\" $HOME 'x' \\% 訳語"


@pytest.fixture
def programs(tmp_path, monkeypatch):
    """Stand-ins for the system's schedulers, in a home folder of their own."""
    folder = tmp_path / "bin"
    folder.mkdir()
    scripts = {
        "crontab": 'if [ "$1" = - ]; then cat > "$HOME/crontab"; else cat "$HOME/crontab"; fi',
        "systemctl": 'echo "$@" >> "$HOME/calls"',
        "launchctl": 'echo "$@" >> "$HOME/calls"',
        "schtasks": 'case $1 in /Create) cp "$6" "$HOME/$4";; /Query) test -f "$HOME/$3";; '
        '/Delete) rm "$HOME/$4";; esac',
    }
    for name, script in scripts.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    return folder


def test_a_timetable():
    timetable = Timetable.parse("14:30", 8)
    assert timetable.hours == (6, 14, 22)
    assert timetable.next_after(dt.datetime(2024, 3, 5, 14, 29)) == dt.datetime(2024, 3, 5, 14, 30)
    assert timetable.next_after(dt.datetime(2024, 3, 5, 22, 30)) == dt.datetime(2024, 3, 6, 6, 30)


def test_the_cron_line_runs_an_update_whatever_the_folder_is_called(yakugo, tmp_path):
    project = Project.create(tmp_path / AWKWARD, ("en", "ja"), default_dictionary=False)
    *times, line = yakugo(project, "schedule", "cron", "--at", "5:07").out.split(" ", 5)
    assert times == ["7", "5", "*", "*", "*"]
    assert line.count("%") == line.count("\\%")
    done = subprocess.run(["sh", "-c", line.replace("\\%", "%")], capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
    assert "INFO Done" in (project.folder / "yakugo.log").read_text()


def test_installing_in_cron_leaves_other_entries_alone(yakugo, empty, programs, tmp_path):
    crontab = tmp_path / "crontab"
    crontab.write_text("# mine\n0 0 * * * true\n")
    yakugo(empty, "schedule", "cron", "--install")
    yakugo(empty, "schedule", "cron", "--install", "--every", "12")
    assert [line[:9] for line in crontab.read_text().splitlines()] == [
        "# mine",
        "0 0 * * *",
        "0 6,18 * ",
    ]
    yakugo(empty, "schedule", "cron", "--remove")
    assert crontab.read_text() == "# mine\n0 0 * * * true\n"

    (programs / "crontab").write_text("#!/bin/sh\necho not allowed >&2; exit 1\n")
    assert "nothing was changed" in yakugo(empty, "schedule", "cron", "--install", code=1).err


@pytest.mark.parametrize(
    ("kind", "place", "call"),
    [
        ("systemd", ".config/systemd/user", "enable --now"),
        ("launchd", "Library/LaunchAgents", "bootstrap"),
    ],
)
def test_installing_and_removing_files(yakugo, empty, programs, tmp_path, kind, place, call):
    printed = yakugo(empty, "schedule", kind).out
    assert not (tmp_path / place).exists()
    yakugo(empty, "schedule", kind, "--install")
    installed = list((tmp_path / place).iterdir())
    assert installed and all(path.read_text() in printed for path in installed)
    assert call in (tmp_path / "calls").read_text()
    yakugo(empty, "schedule", kind, "--remove")
    assert not list((tmp_path / place).iterdir())


def test_launchd_reads_back():
    job = Job(sys.executable, Path("/srv") / f"<{AWKWARD}>&", Timetable.parse("06:00", 24))
    (text,) = schedule.launchd(job, Path("/logs/job.log")).values()
    agent = plistlib.loads(text.encode())
    assert str(job.folder) in agent["ProgramArguments"]
    assert agent["StartCalendarInterval"] == [{"Hour": 6, "Minute": 0}]
    assert agent["StandardErrorPath"] == "/logs/job.log"


def test_launchd_warns_of_folders_that_macos_guards(yakugo, empty, programs, tmp_path):
    said = yakugo(empty, "schedule", "launchd", "--install").err
    assert "privacy" not in said and str(tmp_path / "Library/Logs") in said
    guarded = empty.backup(tmp_path / "Documents/news")
    assert "Full Disk Access" in yakugo(guarded, "schedule", "launchd", "--install").err


def test_windows_gets_a_task(yakugo, empty, programs, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        assert scheduling.native_scheduler() == "windows"
    printed = yakugo(empty, "schedule", "windows", "--every", "12").out
    yakugo(empty, "schedule", "windows", "--every", "12", "--install")
    (task,) = tmp_path.glob("yakugo-project-*")
    assert printed.strip() in task.read_text("utf-16")
    starts = ElementTree.parse(task).findall(".//{*}StartBoundary")
    assert [start.text[-8:] for start in starts] == ["06:00:00", "18:00:00"]
    assert "Removed" in yakugo(empty, "schedule", "windows", "--remove").err
    assert "No windows job" in yakugo(empty, "schedule", "windows", "--remove").err


def test_a_task_keeps_windows_paths_whole():
    folder, timetable = PureWindowsPath(r"\\server\R&D <訳語>\100%"), Timetable.parse("06:00", 24)
    task = ElementTree.fromstring(schedule.windows(Job(r"C:\A B\python.exe", folder, timetable)))
    assert task.findtext(".//{*}Command") == r'"C:\A B\pythonw.exe"'
    assert f'-p "{folder}" --log' in task.findtext(".//{*}Arguments")
    with pytest.raises(YakugoError, match="%PATH% for a variable"):
        schedule.windows(Job("python", folder / "%PATH%", timetable))


def test_a_job_runs_with_no_console(empty):
    script = "import sys; sys.stdout = sys.stderr = None; from yakugo.cli import main; main()"
    words = ["-p", empty.folder, "--log", empty.folder / "yakugo.log", "update"]
    subprocess.run([sys.executable, "-c", script, *words], check=True)
    assert "INFO Done" in (empty.folder / "yakugo.log").read_text()


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="needs systemd")
def test_systemd_accepts_the_units(tmp_path):
    units = schedule.systemd(Job(sys.executable, tmp_path / AWKWARD, Timetable.parse("06:00", 6)))
    for name, text in units.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    done = subprocess.run(["systemd-analyze", "verify", *units], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0
    assert b"yakugo-" not in done.stderr


def test_the_loop_updates_at_once_and_stops_when_told(empty):
    with subprocess.Popen(
        command(empty, "schedule", "loop"), stderr=subprocess.PIPE, text=True
    ) as loop:
        waiting = next(line for line in loop.stderr if "The next is at" in line)
        loop.send_signal(signal.SIGTERM)
        assert "Traceback" not in loop.stderr.read()
    assert "code 0" in waiting
    assert [run["outcome"] for run in empty.status()["runs"]] == ["success"]
