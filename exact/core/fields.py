"""The data that a problem declares: numbers on vertices and edges, and whole-instance fields."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from random import Random
from typing import Any, Literal, TypeAlias

from exact.core.errors import InputError, quoted
from exact.core.numbers import Number, to_json, to_number

Id: TypeAlias = int | str


@dataclass(frozen=True)
class Field:
    """A number on every vertex, on every edge, or on every end of every edge.

    `minimum=None` allows negative values, and `optional` allows null ("no limit"). `typical` is
    the range that generators favour. `excludes` names a field that may not be given beside it.
    """

    name: str
    on: Literal["vertex", "edge", "end"]
    default: Number | None = 1
    _: KW_ONLY
    minimum: Number | None = 0
    integer: bool = False
    optional: bool = False
    typical: tuple[int, int] = (0, 10)
    excludes: str | None = None

    def parse(self, raw: object) -> Number | None:
        """One value, checked against the field's range."""
        if raw is None and self.optional:
            return None
        try:
            value = to_number(raw)
        except InputError as error:
            raise InputError(f"{self.name} {error}") from None
        if self.integer and value.denominator != 1:
            raise InputError(f"{self.name} {value} is not a whole number")
        if self.minimum is not None and value < self.minimum:
            cause = "negative" if self.minimum == 0 else f"below {self.minimum}"
            raise InputError(f"{self.name} {value} is {cause}")
        return value

    def parse_ends(self, raw: object, ends: int) -> tuple[Number | None, ...]:
        """The values at the ends of one edge: a list of them, or one number for all."""
        if not isinstance(raw, list | tuple):
            return (self.parse(raw),) * ends
        if len(raw) != ends:
            raise InputError(f"{self.name} lists {len(raw)} values for {ends} ends")
        return tuple(map(self.parse, raw))

    def dump(self, value: Any) -> object:
        """The JSON form of one vertex's or edge's value."""
        if self.on != "end":
            return to_json(value)
        return to_json(value[0]) if len(set(value)) == 1 else [to_json(end) for end in value]


class WholeField(ABC):
    """A field of the whole instance. Its kind says how to read, generate and shrink it.

    Values are immutable and hashable, and name vertices by position.
    """

    on: Literal["instance"] = "instance"

    def __init__(self, name: str, default: Any) -> None:
        self.name = name
        self.default = default

    @abstractmethod
    def parse(self, raw: Any, positions: Mapping[Id, int]) -> Any:
        """The value from its JSON form, in which vertices are ids; raises InputError."""

    @abstractmethod
    def dump(self, value: Any, ids: Sequence[Id]) -> object:
        """The JSON form."""

    @abstractmethod
    def generate(self, rng: Random, n: int) -> Any:
        """A random value for n vertices. A problem without a graph gets n as a hint of size."""

    def mutate(self, value: Any, rng: Random, n: int) -> Any:
        """A value near this one."""
        simpler = list(self.shrink(value))
        return rng.choice(simpler) if simpler and rng.random() < 0.5 else self.generate(rng, n)

    def shrink(self, value: Any) -> Iterator[Any]:
        """Strictly simpler values, the boldest first. Repeated shrinking must end."""
        return iter(())

    def renumber(self, value: Any, moved: Mapping[int, int]) -> Any:
        """The value after each vertex v became moved[v]; a vertex not in `moved` is gone.

        Several vertices may move to one, when they are merged.
        """
        return value


class WholeInteger(WholeField):
    """One integer for the whole instance."""

    def __init__(self, name: str, default: int, *, minimum: int, typical: tuple[int, int]) -> None:
        super().__init__(name, default)
        self.minimum = minimum
        self.typical = typical

    def parse(self, raw: Any, positions: Mapping[Id, int]) -> Any:
        return Field(self.name, "vertex", minimum=self.minimum, integer=True).parse(raw)

    def dump(self, value: Any, ids: Sequence[Id]) -> object:
        return value

    def generate(self, rng: Random, n: int) -> Any:
        return self.default if rng.random() < 0.5 else rng.randint(*self.typical)

    def shrink(self, value: Any) -> Iterator[Any]:
        if value != self.default:
            yield self.default
            if abs(value - self.default) > 1:
                yield value - 1 if value > self.default else value + 1


def position_of(vertex: object, positions: Mapping[Id, int]) -> int:
    """The position of a vertex id, or an InputError that says it is unknown."""
    if isinstance(vertex, int | str) and not isinstance(vertex, bool) and vertex in positions:
        return positions[vertex]
    twin = next((known for known in positions if str(known) == str(vertex)), None)
    hint = "" if twin is None else f" (the vertex {quoted(twin)} is of another type)"
    raise InputError(f"unknown vertex {quoted(vertex)}{hint}")


#: The weight of most problems. It is the field that `tight` varies.
EDGE_WEIGHT = Field("weight", "edge")
VERTEX_WEIGHT = Field("weight", "vertex")
