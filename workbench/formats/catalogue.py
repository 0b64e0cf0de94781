"""All file formats, and which one a file has."""

import re
from functools import cache
from pathlib import PurePath

from exact.core.errors import InputError, quoted, suggestion
from workbench import registry
from workbench.files import COMPRESSIONS
from workbench.formats.format import Format


@cache
def formats() -> dict[str, Format]:
    """Each format of this package, by name."""
    found = (x for m in registry.modules_of("workbench.formats") for x in vars(m).values())
    return dict(sorted({x.name: x for x in found if isinstance(x, Format)}.items()))


def suffix(path: str) -> str:
    """The suffix that tells the format: ".gr" for "road.GR.gz"."""
    name = PurePath(path.lower())
    return name.with_suffix("").suffix if name.suffix in COMPRESSIONS else name.suffix


def by_name(name: str) -> Format:
    """The format with that name or suffix."""
    wanted = name.lower().lstrip(".")
    for candidate in formats().values():
        if wanted == candidate.name or f".{wanted}" in candidate.suffixes:
            return formats().get(wanted, candidate)
    hint = suggestion(wanted, formats(), 0.7) or f"; the formats are {', '.join(formats())}"
    raise InputError(f"unknown format {quoted(name)}{hint}")


def recognise(text: str, source: str) -> Format:
    """The format that the content shows, or else the one that the name suggests."""
    for candidate in formats().values():
        if candidate.signature and re.search(candidate.signature, text[:65536]):
            return candidate
    return by_name(suffix(source))
