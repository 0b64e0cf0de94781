"""The user's own Python files: loading them, and sending them to other processes."""

import hashlib
import importlib
import io
import marshal
import pickle
import sys
import sysconfig
import traceback
from contextlib import redirect_stdout, suppress
from dataclasses import dataclass
from importlib.machinery import ModuleSpec
from importlib.util import decode_source
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from exact.core.errors import InputError, printable, quoted, suggestion
from exact.core.method import Method
from exact.core.problem import Problem
from reductions.reduction import Reduction
from workbench import registry

_OURS = tuple(
    str(Path(__file__).resolve().parent.with_name(package))
    for package in ("workbench", "exact", "approx", "reductions")
)
_LIBRARIES = tuple({sysconfig.get_path(kind) for kind in ("stdlib", "purelib", "platlib")})


@dataclass(frozen=True)
class Source:
    """The text of a module, so that a worker without the file can import it."""

    module: str
    path: str
    text: str


class _Sources:
    """An import hook that serves the modules in `known`."""

    def __init__(self) -> None:
        self.known: dict[str, Source] = {}

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name not in self.known:
            return None
        loader: Any = self
        return ModuleSpec(name, loader, is_package=self.known[name].path.endswith("__init__.py"))

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        source = self.known[module.__name__]
        module.__file__ = source.path
        with redirect_stdout(sys.stderr):
            exec(compile(source.text, source.path, "exec"), vars(module))

    def add(self, source: Source) -> None:
        if self not in sys.meta_path:
            sys.meta_path.insert(0, self)
        if self.known.get(source.module, source) != source:
            sys.modules.pop(source.module, None)
        self.known[source.module] = source


_sources = _Sources()


def load_file(path: str) -> ModuleType:
    """Run a Python file as a module, and register what it defines."""
    try:
        file = Path(path).resolve()
        text = decode_source(file.read_bytes())
    except OSError as error:
        raise InputError(f"{printable(path)}: {error.strerror}") from None
    except (SyntaxError, ValueError):
        raise InputError(f"{printable(path)}: not a Python source file") from None
    name = f"{file.stem.replace('.', '_')}_{hashlib.sha256(text.encode()).hexdigest()[:8]}"
    _sources.add(Source(name, str(file), text))
    return _import(name, file.parent, path)


def load_object(target: str) -> Any:
    """What `FILE.py:NAME` or `module:NAME` names."""
    place, _, name = target.rpartition(":")
    found: Any = load_file(place) if place.endswith(".py") else _import(place, Path.cwd(), place)
    for part in name.split("."):
        if not hasattr(found, part):
            hint = suggestion(part, (known for known in dir(found) if known[0] != "_"))
            raise InputError(f"{printable(place)} defines no {quoted(name)}{hint}")
        found = getattr(found, part)
    return found


def _import(name: str, folder: Path, shown: str) -> ModuleType:
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
    importlib.invalidate_caches()
    before = set(sys.modules)
    try:
        with redirect_stdout(sys.stderr):
            module = importlib.import_module(name)
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        raise InputError(f"{printable(shown)} did not load: {fault_text(error)}") from None
    for new in set(sys.modules) - before - _sources.known.keys():
        file = getattr(sys.modules[new], "__file__", None) or ""
        if file.endswith(".py") and is_users(file) and Path(file).is_relative_to(folder):
            _sources.add(Source(new, file, decode_source(Path(file).read_bytes())))
    registry.register(module)
    return module


def is_users(file: str) -> bool:
    """Whether a source file is neither ours nor an installed library's."""
    return not file.startswith((*_OURS, *_LIBRARIES, "<")) and "site-packages" not in file


def loaded_sources() -> list[Source]:
    """The user's modules that this process has loaded."""
    return sorted(_sources.known.values(), key=lambda source: source.module)


def fault_text(error: BaseException) -> str:
    """An exception on one line, with the place in the user's code that it came from."""
    if isinstance(error, SyntaxError):
        return f"SyntaxError: {error.msg} ({Path(error.filename or '').name}, line {error.lineno})"
    text = printable(str(error)[:300])
    return f"{type(error).__name__}{': ' + text if text else ''}{place_of(error)}"


def place_of(error: BaseException, skip: str = "") -> str:
    """The innermost line of an exception, the user's by preference, as " (FILE, line N)"."""
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if frame.filename != skip and not frame.filename.startswith("<frozen")
    ]
    users = [frame for frame in frames if is_users(frame.filename)]
    if not frames or (not users and frames[-1].filename.endswith("importlib/__init__.py")):
        return ""
    frame = (users or frames)[-1]
    return f" ({Path(frame.filename).name}, line {frame.lineno})"


def pack(thing: object, code: tuple[object, ...] = ()) -> bytes:
    """Pickle something for another process, with the user's files.

    The modules that define `code` go by value if they are the user's and were imported the
    ordinary way, as a script, a notebook or a test is: the receiver may be unable to import them.
    """
    import cloudpickle

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, item: object) -> Any:
            if isinstance(item, CodeType):
                # cloudpickle would drop the file's name, which a finding has to show.
                return marshal.loads, (marshal.dumps(item),)
            if isinstance(item, Method | Problem | Reduction) and registry.is_built_in(item):
                for name, value in vars(sys.modules[item.__module__]).items():
                    if value is item:
                        return _global, (item.__module__, name)
            return super().reducer_override(item)

    names = {getattr(item, "__module__", None) or "" for item in code} - _sources.known.keys()
    modules = [sys.modules[name] for name in names if name in sys.modules]
    modules = [m for m in modules if is_users(getattr(m, "__file__", None) or "<")]
    buffer = io.BytesIO()
    try:
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        Pickler(buffer).dump(thing)
    except Exception:
        if not modules:
            raise
        buffer = io.BytesIO()
    finally:
        for module in modules:
            with suppress(ValueError):
                cloudpickle.unregister_pickle_by_value(module)
    return pickle.dumps((loaded_sources(), buffer.getvalue())) if buffer.tell() else pack(thing)


def unpack(packed: bytes) -> Any:
    """The inverse of `pack`."""
    sources, payload = pickle.loads(packed)
    for source in sources:
        _sources.add(source)
    return pickle.loads(payload)


def _global(module: str, name: str) -> Any:
    return getattr(importlib.import_module(module), name)
