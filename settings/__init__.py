"""Typed settings, defaults, site presets and schedule templates."""
