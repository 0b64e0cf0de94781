"""What a page says about each kind of thing: tables, charts and figures, without any markup."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from exact.core.result import Result
from workbench.render import text
from workbench.render.charts import Standing, histogram, ratio_chart
from workbench.render.panels import picture
from workbench.render.scene import Scene, clipped
from workbench.solving import breaks_promise


class Figure(NamedTuple):
    """A picture, with the command that replays it and the file which that command reads."""

    scene: Scene
    caption: Sequence[str] = ()
    command: str = ""
    document: str = ""
    file: str = ""


@dataclass
class Section:
    """The parts of a section, in the order in which they are shown."""

    title: str = ""
    lines: Sequence[str] = ()
    headers: Sequence[str] = ()
    rows: Sequence[Sequence[object]] = ()
    charts: Sequence[Scene | None] = ()
    figures: Sequence[Figure] = ()
    seeds: Iterable[int] = ()


def sections_of(things: Any) -> list[Section]:
    """The sections for one thing, or for a list of things."""
    if not isinstance(things, list | tuple):
        things = [things]
        if isinstance(things[0], Result):
            return [_result(things[0])]
    if things and all(isinstance(thing, Result) for thing in things):
        if all(result.instance == things[0].instance for result in things):
            return [_comparison(things)]
    elif len(things) == 1 and not isinstance(things[0], list | tuple):
        return [Section(charts=[picture(things[0])])]
    return [section for thing in things for section in sections_of(thing)]


def _result(result: Result) -> Section:
    lines = [clipped(line.strip(), 300) for line in text.result_lines(result)[2:]]
    return Section(lines=lines, charts=[picture(result)])


def _comparison(results: Sequence[Result]) -> Section:
    best = results[0]
    rows = [
        {
            "method": result.method + " (polished)" * result.polished,
            "status": result.status,
            "value": text.number(result.value),
            "bound": text.number(result.bound),
            "ratio": text.number(result.ratio),
            "guarantee": text.promise_text(result) + " VIOLATED" * breaks_promise(result, best),
            "overload": text.number(result.overload),
            "source": result.guarantee.source if result.guarantee else "-",
            "seconds": f"{result.seconds:.3f}",
        }
        for result in results
    ]
    standings = [
        Standing(result.method, result.ratio, result.guarantee.ratio if result.guarantee else None)
        for result in results
        if not result.proved
    ]
    instance = best.instance
    weights = Counter(instance.problem.weights(instance))
    charts = [
        ratio_chart(standings, "the ratio to the optimum"),
        histogram(Counter(instance.degrees), "Degrees", "degree", "vertices"),
        histogram(weights, "Weights", "weight", instance.problem.chooses)
        if len(weights) > 1
        else None,
    ]
    return Section(
        text.heading(instance),
        [best.note],
        *tabulated(rows),
        charts,
        [Figure(picture(results))],
    )


def tabulated(rows: Sequence[Mapping[str, object]]) -> tuple[list[str], list[list[object]]]:
    """The headers and the cells of a table, without the columns that say nothing."""
    headers = [h for h in (rows[0] if rows else ()) if any(row[h] not in ("", "-") for row in rows)]
    return headers, [[row[header] for header in headers] for row in rows]
