"""Settings of pairing and ranking."""

from typing import Literal

from pydantic import Field

from settings.base import Section


class PairingSettings(Section):
    # The window is the target-language article's date less the source-language article's.
    days_before: int = Field(default=2, ge=0, le=366)
    days_after: int = Field(default=2, ge=0, le=366)
    method: Literal["margin", "threshold"] = "margin"
    threshold: float = Field(default=0.3, gt=0, le=1)
    # Whether to search for translations among undated texts, and outside the window.
    translations: bool = True
    # Reads source-language lines and prints target-language lines; run without a shell.
    mt_command: str = ""


class LexiconSettings(Section):
    unpaired: Literal["auto", "on", "off"] = "auto"
    workers: int = Field(default=0, ge=0)  # 0: one for each core
    memory: float = Field(default=2.0, ge=1, le=1024)  # gigabytes; it sizes a rebuild's shards
