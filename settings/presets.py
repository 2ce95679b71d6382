"""Ready-made sources, declared in presets.toml."""

import logging
import re
import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from settings.crawl import Source
from settings.errors import YakugoError
from settings.learning import PairingSettings


def names() -> list[str]:
    """Those that are worth offering."""
    return [name for name, preset in _presets().items() if not preset.get("closed")]


def preset_sources(name: str, languages: Sequence[str]) -> tuple[Source, ...]:
    preset = _preset(name, languages)
    if "warning" in preset:
        logging.getLogger("yakugo").warning(preset["warning"])
    zone = preset.get("timezone", "")
    return tuple(Source(url=preset["feeds"][lang], lang=lang, timezone=zone) for lang in languages)


def preset_window(name: str, languages: Sequence[str]) -> tuple[int, int]:
    """Days before and after a source-language article in which its counterpart may appear."""
    preset = _preset(name, languages)
    usual = PairingSettings()
    before = usual.days_before if languages[0] == preset["original"] else preset["lag_days"]
    after = usual.days_after if languages[1] == preset["original"] else preset["lag_days"]
    return before, after


@cache
def _presets() -> dict[str, dict[str, Any]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def _preset(name: str, languages: Sequence[str]) -> dict[str, Any]:
    # "Global Voices", "un-news" and "nippon.com" are understood too.
    preset = _presets().get(re.sub(r"\.(?:com|org)$|[\W_]", "", name.lower()))
    if preset is None:
        raise YakugoError(f"Unknown preset {name!r}. Use one of {', '.join(names())}.")
    if missing := [lang for lang in languages if lang not in preset["feeds"]]:
        raise YakugoError(
            f"The preset {name} has no edition in {missing[0]!r}, only in "
            f"{', '.join(preset['feeds'])}. Leave it out and use `yakugo source add`."
        )
    return preset
