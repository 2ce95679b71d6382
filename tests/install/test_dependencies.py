import re
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
LOADED_BY_OTHERS = {"tzdata"}  # by zoneinfo, on Windows


def test_every_dependency_is_imported_and_has_a_lowest_version():
    imported = set()
    for package in SETTINGS["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]:
        for file in (ROOT / package).rglob("*.py"):
            imported.update(re.findall(r"(?m)^ *(?:from|import) (\w+)", file.read_text("utf-8")))
    providers = packages_distributions()
    used = {canonicalize_name(name) for module in imported for name in providers.get(module, ())}
    declared = map(Requirement, SETTINGS["project"]["dependencies"])
    everywhere = [one for one in declared if not one.marker]
    assert {canonicalize_name(one.name) for one in everywhere} - used <= LOADED_BY_OTHERS
    assert [one.name for one in everywhere if not re.search("[>=]=", str(one.specifier))] == []
