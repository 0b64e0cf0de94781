"""A digest of the user's code, so that a store notices when it has changed."""

import hashlib
import inspect
import sys
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from types import CodeType, ModuleType

from workbench.lab.foreign import Program
from workbench.userfiles import is_users, loaded_sources

_PLAIN = (int, float, str, bytes, bool, type(None))


def fingerprint(code: Iterable[object]) -> str:
    """It covers the files that define these objects, the user's modules that they import, the
    plain values that functions have captured, and the files that a command names."""
    seen: set[int] = set()
    parts = sorted({part for thing in code for part in _parts(thing, seen)})
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16] if parts else ""


def _parts(thing: object, seen: set[int]) -> Iterator[bytes]:
    if thing is None or id(thing) in seen:
        return
    seen.add(id(thing))
    if isinstance(thing, Program):
        yield from (Path(word).read_bytes() for word in thing.command if Path(word).is_file())
    elif isinstance(thing, ModuleType):
        file = getattr(thing, "__file__", None) or "<"
        if is_users(file):
            known = {source.module: source.text.encode() for source in loaded_sources()}
            yield known.get(thing.__name__) or Path(file).read_bytes()
            for value in list(vars(thing).values()):
                yield from _parts(value if isinstance(value, ModuleType) else _home(value), seen)
    elif isinstance(thing, partial):
        yield repr((thing.args, thing.keywords)).encode()
        yield from _parts(thing.func, seen)
    else:
        home = _home(thing)
        yield from _parts(home, seen)
        if inspect.isfunction(thing):
            cells = [cell.cell_contents for cell in thing.__closure__ or ()]
            yield repr(
                [x for x in (*cells, *(thing.__defaults__ or ())) if isinstance(x, _PLAIN)]
            ).encode()
            if not is_users(getattr(home, "__file__", None) or "<"):
                # A notebook has no file, and a library's function may change with its version.
                yield from _bytecode(thing.__code__)
                cells += [thing.__globals__.get(name) for name in thing.__code__.co_names]
            for used in filter(inspect.isfunction, cells):
                yield from _parts(used, seen)


def _home(thing: object) -> ModuleType | None:
    name = getattr(thing, "__module__", None)
    return sys.modules.get(name) if isinstance(name, str) else None


def _bytecode(code: CodeType) -> Iterator[bytes]:
    constants = [constant for constant in code.co_consts if isinstance(constant, _PLAIN)]
    yield code.co_code + repr((code.co_names, constants)).encode()
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _bytecode(constant)
