"""When updates run, and that timetable in the words of each system's scheduler."""

import datetime as dt
import hashlib
import os
import plistlib
import re
import shlex
import subprocess
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Self

from settings.errors import YakugoError


@dataclass(frozen=True)
class Timetable:
    """Every day at `minute` past each of `hours`, local time."""

    hours: tuple[int, ...]
    minute: int

    @classmethod
    def parse(cls, at: str, every: int) -> Self:
        time = re.fullmatch(r"([01]?[0-9]|2[0-3])[:.]([0-5][0-9])", at.strip())
        if not time:
            raise YakugoError(f"{at!r} is not a time of day. Write it as 06:30 or 18:30.")
        if every < 1 or 24 % every:
            raise YakugoError(f"--every {every}: choose 1, 2, 3, 4, 6, 8, 12 or 24 hours.")
        return cls(tuple(range(int(time[1]) % every, 24, every)), int(time[2]))

    def next_after(self, moment: dt.datetime) -> dt.datetime:
        times = (
            dt.datetime.combine(moment.date() + dt.timedelta(days), dt.time(hour, self.minute))
            for days in (0, 1)
            for hour in self.hours
        )
        return next(time for time in times if time > moment)


@dataclass(frozen=True)
class Job:
    python: str
    folder: Path
    timetable: Timetable

    def __post_init__(self) -> None:
        if re.search(r"[\x00-\x1f\x7f\ud800-\udfff]", f"{self.python}{self.folder}"):
            raise YakugoError(
                f"{str(self.folder)!r} has a control character in its name. Rename it."
            )

    @property
    def name(self) -> str:
        """Differs from project to project, so that each has a job of its own."""
        label = re.sub(r"[^a-z0-9]+", "-", self.folder.name.lower())[:30].strip("-")
        digest = hashlib.blake2b(os.fsencode(self.folder), digest_size=4).hexdigest()
        return "-".join(filter(None, ("yakugo", label, digest)))

    def command(self, logged: bool) -> list[str]:
        log = ["--log", str(self.folder / "yakugo.log")] if logged else []
        return [self.python, "-P", "-m", "yakugo", "-p", str(self.folder), *log, "update"]


def cron(job: Job) -> str:
    # Cron ends a command at a bare %, and removes the backslash of \%.
    command = shlex.join(job.command(logged=True)).replace("\\%", "\\''%").replace("%", "\\%")
    hours = ",".join(map(str, job.timetable.hours))
    return f"{job.timetable.minute} {hours} * * * {command} # {job.name}"


def systemd(job: Job) -> dict[str, str]:
    """File names and contents. The journal keeps the log."""
    command = " ".join(map(_unit_word, job.command(logged=False)))
    hours = ",".join(f"{hour:02}" for hour in job.timetable.hours)
    service = f"""\
[Unit]
Description=Update of {job.name}

[Service]
Type=oneshot
# The colon turns off the expansion of variables.
ExecStart=:{command}
Nice=10
# Another run was still going.
SuccessExitStatus=4
"""
    timer = f"""\
[Unit]
Description=Timer of {job.name}

[Timer]
OnCalendar=*-*-* {hours}:{job.timetable.minute:02}:00
# Catch up after the machine was off.
Persistent=true

[Install]
WantedBy=timers.target
"""
    return {f"{job.name}.service": service, f"{job.name}.timer": timer}


def _unit_word(word: str) -> str:
    escaped = word.replace("\\", "\\\\").replace('"', '\\"').replace("%", "%%")
    return word if re.fullmatch(r"[\w./-]+", word) else f'"{escaped}"'


def launchd(job: Job, error_log: Path) -> dict[str, str]:
    times = [{"Hour": hour, "Minute": job.timetable.minute} for hour in job.timetable.hours]
    agent = {
        "Label": job.name,
        "ProgramArguments": job.command(logged=True),
        "StartCalendarInterval": times,
        "RunAtLoad": True,  # catches up at login; launchd itself does so only after sleep
        "Nice": 10,
        "StandardErrorPath": str(error_log),  # for what fails before the job's own log is open
    }
    return {f"{job.name}.plist": plistlib.dumps(agent).decode()}


def windows(job: Job) -> str:
    """A task for Task Scheduler, which runs while its user is logged on."""
    python, *words = job.command(logged=True)
    if variable := re.search(r"%\w+%", f"{python} {job.folder}"):
        raise YakugoError(
            f"Task Scheduler would take {variable[0]} for a variable. Rename the folder."
        )
    python = re.sub(r"(?i)python\.exe$", "pythonw.exe", python)  # opens no window
    triggers = "".join(
        f"""
    <CalendarTrigger>
      <StartBoundary>2020-01-01T{hour:02}:{job.timetable.minute:02}:00</StartBoundary>
      <ScheduleByDay><DaysInterval>1</DaysInterval></ScheduleByDay>
    </CalendarTrigger>"""
        for hour in job.timetable.hours
    )
    return f"""\
<Task version="1.2" xmlns="http://schemas.microsoft.com/windows/2004/02/mit/task">
  <RegistrationInfo><Description>Update of {job.name}</Description></RegistrationInfo>
  <Triggers>{triggers}
  </Triggers>
  <Principals>
    <Principal id="Author"><LogonType>InteractiveToken</LogonType></Principal>
  </Principals>
  <Settings>
    <MultipleInstancesPolicy>IgnoreNew</MultipleInstancesPolicy>
    <DisallowStartIfOnBatteries>false</DisallowStartIfOnBatteries>
    <StopIfGoingOnBatteries>false</StopIfGoingOnBatteries>
    <StartWhenAvailable>true</StartWhenAvailable>
  </Settings>
  <Actions Context="Author">
    <Exec>
      <Command>"{escape(python, quote=False)}"</Command>
      <Arguments>{escape(subprocess.list2cmdline(words), quote=False)}</Arguments>
    </Exec>
  </Actions>
</Task>
"""
