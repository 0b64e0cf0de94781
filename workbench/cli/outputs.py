"""Pictures and reports, for the commands that offer `--draw` and `--html`."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from exact.core.errors import InputError

_PICTURES = (".svg", ".png", ".pdf", ".tikz", ".tex")


def check_paths(args: Namespace) -> None:
    """Refuse a path that cannot be written, before any time is spent."""
    for option in ("draw", "html", "csv", "output"):
        path = getattr(args, option, None)
        if path is None:
            continue
        if Path(path).is_dir() or not Path(path).parent.is_dir():
            cause = "is a folder" if Path(path).is_dir() else "is in a folder that does not exist"
            raise InputError(f"--{option} {path} {cause}")
        if option == "draw" and Path(path).suffix.lower() not in _PICTURES:
            raise InputError(f"--draw {path}: the name must end in {', '.join(_PICTURES)}")


def write(args: Namespace, things: Sequence[Any], pictures: Sequence[Any] | None = None) -> None:
    """Write what was asked for. Several pictures get numbered names."""
    if getattr(args, "html", None):
        from workbench.render.html import write_html

        write_html(things, args.html, seed=args.seed)
    if getattr(args, "draw", None):
        from workbench.render.drawing import draw

        pictures, path = things if pictures is None else pictures, Path(args.draw)
        if not pictures:
            print(f"nothing to draw: {path} was not written", file=sys.stderr)
        for index, thing in enumerate(pictures, 1):
            draw(thing, path if len(pictures) == 1 else path.with_stem(f"{path.stem}-{index}"))
