"""SubRip and WebVTT subtitles as running text."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from corpus.readers.cleaning import joined
from corpus.readers.inline import without_markup
from corpus.readers.inputs import Input

SUBTITLE_SUFFIXES = (".srt", ".vtt")

_TIME = r"(?:(\d{1,3}):)?(\d{1,2}):(\d{1,2})(?:[.,:](\d{1,3}))?"
_TIMING = re.compile(rf"^[ \t]*{_TIME}[ \t]*-{{1,2}}>[ \t]*{_TIME}", re.MULTILINE)
# WebVTT's voices, classes and times, and the codes that SubRip borrows from other formats.
_CODES = re.compile(
    r"</?(?:[cvbiu]|lang)(?:[. ][^<>]{0,200})?>|<[\d:.]{5,12}>|\{(?:\\[^{}]{0,200}|/?[biu])\}"
)
_SPEAKER = re.compile(r"[-–—](?!\d)\s*|>>\s*")
_CONTINUED = re.compile(r"\s*[→➡―]$")
_SENTENCE_END = re.compile(r"[.!?。！？♪][\"'”’」』)）\]]*$|[\])）」]$")
_PAUSE_SECONDS = 2
_LONGEST_SENTENCE = 400


class _Cue(NamedTuple):
    start: float
    end: float
    lines: list[str]


def looks_like_subtitles(file: Input) -> bool:
    opening = "\n".join(file.opening()[:2000].splitlines()[:8])
    return opening.startswith("WEBVTT") or bool(_TIMING.search(opening))


def subtitle_text(text: str) -> str:
    """A sentence that runs over several lines or cues is put on one line."""
    cues = list(_cues(text.split("\n")))
    # Japanese subtitles go without full stops, and then the end of a cue is the best guess.
    punctuated = 4 * sum(bool(re.search("[.。]$", cue.lines[-1])) for cue in cues) >= len(cues)
    sentences: list[str] = []
    last_line, last_end = "", 0.0
    for cue in cues:
        for number, line in enumerate(cue.lines):
            if line == last_line:  # rolling captions repeat the line before
                continue
            runs_on = punctuated or line[0].islower() or last_line.endswith((",", "、", *"→➡―"))
            same_breath = number > 0 or (runs_on and cue.start - last_end <= _PAUSE_SECONDS)
            speaker = _SPEAKER.match(line)
            words = _CONTINUED.sub("", line[speaker.end() if speaker else 0 :])
            if sentences and same_breath and not speaker and _is_open(sentences[-1]):
                sentences[-1] = joined(sentences[-1], words)
            elif words:
                sentences.append(words)
            last_line = line
        last_end = cue.end
    return "\n".join(sentences)


def _is_open(sentence: str) -> bool:
    return len(sentence) < _LONGEST_SENTENCE and not _SENTENCE_END.search(sentence)


def _cues(lines: list[str]) -> Iterator[_Cue]:
    timings = [(n, found) for n, line in enumerate(lines) if (found := _TIMING.match(line))]
    ends = [number for number, _ in timings[1:]] + [len(lines)]
    for (number, timing), end in zip(timings, ends, strict=False):
        body = [line.strip() for line in lines[number + 1 : end]]
        # Above the next timing stands its number, or after an empty line its name.
        if end < len(lines) and body and (body[-1].isdigit() or body[-2:-1] == [""]):
            body.pop()
        spoken = re.split(r"\n\n(?:NOTE|STYLE|REGION)\b", "\n".join(body))[0]
        texts = (without_markup(_CODES.sub("", line)) for line in re.split(r"\n|\\N", spoken))
        if kept := list(filter(None, texts)):
            yield _Cue(_seconds(timing.groups()[:4]), _seconds(timing.groups()[4:]), kept)


def _seconds(parts: tuple[str | None, ...]) -> float:
    hours, minutes, seconds, fraction = (part or "0" for part in parts)
    return 3600 * int(hours) + 60 * int(minutes) + float(f"{seconds}.{fraction}")
