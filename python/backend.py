"""Builds with setuptools, and takes Debian's own where there is one, so that pip works offline."""

import importlib
import sys
from pathlib import Path
from typing import Any

PACKAGES = Path("/usr/lib/python3/dist-packages")
# Debian's setuptools relies on a module here. So it also serves another Python of this version.
STANDARD = Path("/usr/lib/python{}.{}".format(*sys.version_info))
HAS_DEBIANS = all(path.is_dir() for path in (PACKAGES / "setuptools", PACKAGES / "wheel", STANDARD))


def get_requires_for_build_wheel(config_settings: object = None) -> list[str]:
    return [] if HAS_DEBIANS else ["setuptools>=64", "wheel"]


get_requires_for_build_sdist = get_requires_for_build_editable = get_requires_for_build_wheel


def __getattr__(hook: str) -> Any:
    if HAS_DEBIANS:
        sys.path += [path for path in map(str, (PACKAGES, STANDARD)) if path not in sys.path]
    return getattr(importlib.import_module("setuptools.build_meta"), hook)
