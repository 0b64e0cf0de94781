"""What a file format declares, and the options that its reader gets."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field

from workbench.formats.draft import Draft


@dataclass(frozen=True)
class Options:
    """How to read one source. `columns` maps a field to the column or attribute that holds it."""

    source: str
    columns: Mapping[str, str] = field(default_factory=dict)
    header: bool | None = None
    decimal: str | None = None

    def part(self, number: int, total: int) -> str:
        """The name, for messages, of one among the source's instances."""
        return self.source if total == 1 else f"{self.source}, instance {number}"


@dataclass(frozen=True)
class Format:
    """Keep one in a module of this package. `signature` is a pattern that only its files match."""

    name: str
    suffixes: tuple[str, ...]
    _: KW_ONLY
    signature: str | None = None
    read: Callable[[str, Options], Iterable[Draft]]
    write: Callable[[Draft], str] | None = None
