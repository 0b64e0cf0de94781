"""One random step from an instance to a neighbour."""

from collections.abc import Callable
from random import Random

from exact.core.fields import WholeField
from exact.core.instance import Instance
from workbench.lab import values
from workbench.lab.sketch import Sketch
from workbench.lab.space import Space


def neighbour(space: Space, instance: Instance, rng: Random) -> Instance | None:
    """An instance a step or two away, or None if the step left the space or changed nothing."""
    sketch, same_graph = Sketch(instance), True
    for _ in range(rng.choice((1, 1, 1, 1, 2, 2, 3))):
        if space.problem.structure == "none" or rng.random() < space.share_of_field_steps:
            _change_a_field(space, sketch, rng)
            continue
        same_graph = False
        if sketch.n < 2 or not sketch.edges:
            _add_pendant(sketch, rng)
        else:
            hyper = space.problem.structure == "hypergraph"
            rng.choice(_ON_HYPERGRAPHS if hyper else _ON_GRAPHS)(sketch, rng)
    # `replace` keeps what the instance has worked out about its graph.
    moved = instance.replace(**sketch.values) if same_graph else sketch.instance()
    return _settled(space, instance, moved, rng)


def enlarged(space: Space, instance: Instance, rng: Random) -> Instance | None:
    """The instance with one more small part, which may be the lightest or the heaviest."""
    if space.problem.structure == "none" or not instance.m:
        return neighbour(space, instance, rng)
    sketch = Sketch(instance)
    if space.problem.structure == "hypergraph" and rng.random() < 0.5:
        _twin_inside(sketch, rng)
        if rng.random() < 0.5:
            sketch.add_edge([sketch.n - 1], like=_some_edge(sketch, rng))
    elif rng.random() < 0.4:
        sketch.clone([rng.randrange(sketch.n)])
    else:
        rng.choice((_clone, _clone, _add_pendant, _add_edge))(sketch, rng)
    weight, old = sketch.values.get("weight"), getattr(instance, "weight", ())
    if weight and len(weight) > len(old) and rng.random() < 0.5:
        weight[-1] = rng.choice((0, min(old) // 2, min(values.LARGEST, 2 * max(old))))
    return _settled(space, instance, sketch.instance(), rng)


def _settled(space: Space, instance: Instance, edited: Instance, rng: Random) -> Instance | None:
    if edited.n > space.vertices or edited.m > space.edges:
        return None
    moved = space.fit(edited, rng)
    return moved if moved is not None and moved != instance and space.is_small(moved) else None


def _change_a_field(space: Space, sketch: Sketch, rng: Random) -> None:
    if not space.free:
        return
    graphless = space.problem.structure == "none"
    field = rng.choice(space.free)
    if isinstance(field, WholeField) and rng.random() < 0.7:
        # A single number for the whole instance needs far fewer tries than a column of them.
        field = rng.choice(space.free)
    if isinstance(field, WholeField):
        size = space.problem.size(sketch.instance()) if graphless else sketch.n
        sketch.values[field.name] = field.mutate(sketch.values[field.name], rng, size)
    elif numbers := sketch.numbers(field):
        degrees = sketch.centrality(field.on) if rng.random() < 0.1 else None
        sketch.set_numbers(field, values.nudged(field, numbers, degrees, rng))


def _some_edge(sketch: Sketch, rng: Random) -> int:
    return rng.randrange(len(sketch.edges))


def _is_new(sketch: Sketch, ends: list[int], rng: Random) -> bool:
    return rng.random() < 0.05 or set(ends) not in map(set, sketch.edges)


def _add_edge(sketch: Sketch, rng: Random) -> None:
    like = _some_edge(sketch, rng)
    for _ in range(4):
        ends = rng.sample(range(sketch.n), len(sketch.edges[like]))
        if _is_new(sketch, ends, rng):
            sketch.add_edge(ends, like)
            _place_last_edge(sketch, rng)
            return


def _place_last_edge(sketch: Sketch, rng: Random) -> None:
    order = list(range(len(sketch.edges) - 1))
    order.insert(rng.choice((0, len(order), rng.randint(0, len(order)))), len(order))
    sketch.keep_edges(order)


def _remove_edge(sketch: Sketch, rng: Random) -> None:
    sketch.remove_edge(_some_edge(sketch, rng))


def _rewire(sketch: Sketch, rng: Random) -> None:
    edge = _some_edge(sketch, rng)
    ends, v = list(sketch.edges[edge]), rng.randrange(sketch.n)
    if ends and v not in ends:
        ends[rng.randrange(len(ends))] = v
        if _is_new(sketch, ends, rng):
            sketch.set_ends(edge, ends)


def _switch(sketch: Sketch, rng: Random) -> None:
    """Two edges trade an end, which keeps every degree."""
    first, second = _some_edge(sketch, rng), _some_edge(sketch, rng)
    a, b = list(sketch.edges[first]), list(sketch.edges[second])
    if a and b and not set(a) & set(b):
        place = rng.randrange(len(b))
        a[0], b[place] = b[place], a[0]
        sketch.set_ends(first, a)
        sketch.set_ends(second, b)


def _add_pendant(sketch: Sketch, rng: Random) -> None:
    if not sketch.n:
        sketch.add_vertex()
    like = _some_edge(sketch, rng) if sketch.edges else None
    size = 2 if like is None else max(2, len(sketch.edges[like]))
    anchor = rng.randrange(sketch.n)
    fresh = [sketch.add_vertex(like=rng.randrange(sketch.n)) for _ in range(size - 1)]
    sketch.add_edge([anchor, *fresh], like)
    _place_last_edge(sketch, rng)


def _add_pendants(sketch: Sketch, rng: Random) -> None:
    """The same pendant edge at every vertex of one degree, often without weight."""
    like, degrees = _some_edge(sketch, rng), sketch.centrality("vertex")
    chosen, idle = rng.randrange(sketch.n), rng.random() < 0.5
    for v in [v for v, degree in enumerate(degrees) if degree == degrees[chosen]]:
        sketch.add_edge([v, sketch.add_vertex(like=chosen)], like)
        if idle and "weight" in sketch.values:
            sketch.values["weight"][-1] = 0


def _remove_vertex(sketch: Sketch, rng: Random) -> None:
    idle = set(range(sketch.n)).difference(*sketch.edges)
    sketch.remove_vertices(*idle or [rng.randrange(sketch.n)])


def _subdivide(sketch: Sketch, rng: Random) -> None:
    edge = _some_edge(sketch, rng)
    if ends := sketch.edges[edge]:
        middle = sketch.add_vertex(like=rng.choice(ends))
        sketch.add_edge([middle, *ends[1:]], like=edge)
        sketch.set_ends(edge, [*ends[:-1], middle])


def _contract(sketch: Sketch, rng: Random) -> None:
    ends = sketch.edges[_some_edge(sketch, rng)]
    sketch.contract(
        *rng.sample(ends if len(ends) > 1 and rng.random() < 0.6 else range(sketch.n), 2)
    )


def _clone(sketch: Sketch, rng: Random) -> None:
    """Repeat a small connected part, or nearly everything: bad examples are mostly repetition."""
    if rng.random() < 0.25:
        shared = rng.sample(range(sketch.n), rng.randint(0, 2))
        sketch.clone([v for v in range(sketch.n) if v not in shared])
        return
    part = {rng.randrange(sketch.n)}
    for _ in range(rng.choice((0, 0, 1, 1, 2, 3))):
        around = {v for ends in sketch.edges if not part.isdisjoint(ends) for v in ends} - part
        part.update(rng.sample(sorted(around), min(1, len(around))))
    sketch.clone(sorted(part))


def _shifted(count: int, rng: Random) -> list[int]:
    order = list(range(count))
    moved = order.pop(rng.randrange(count))
    order.insert(rng.choice((0, count, rng.randrange(count), rng.randrange(count))), moved)
    return order


def _reorder_vertices(sketch: Sketch, rng: Random) -> None:
    sketch.keep_vertices(_shifted(sketch.n, rng))


def _reorder_edges(sketch: Sketch, rng: Random) -> None:
    sketch.keep_edges(_shifted(len(sketch.edges), rng))


def _flip(sketch: Sketch, rng: Random) -> None:
    sketch.flip(_some_edge(sketch, rng))


def _resize_edge(sketch: Sketch, rng: Random) -> None:
    edge, v = _some_edge(sketch, rng), rng.randrange(sketch.n)
    ends = sketch.edges[edge]
    if v not in ends:
        sketch.set_ends(edge, [*ends, v])
    elif len(ends) > 1:
        sketch.set_ends(edge, [u for u in ends if u != v])


def _twin_inside(sketch: Sketch, rng: Random) -> None:
    """A new vertex in the same hyperedges as an old one."""
    v = rng.randrange(sketch.n)
    twin = sketch.add_vertex(like=v)
    for edge, ends in enumerate(sketch.edges):
        if v in ends:
            sketch.set_ends(edge, [*ends, twin])


_ON_GRAPHS: tuple[Callable[[Sketch, Random], None], ...] = (
    *(_add_edge, _remove_edge, _rewire) * 3,
    *(_add_pendant, _remove_vertex, _clone, _reorder_vertices, _reorder_edges) * 2,
    *(_switch, _subdivide, _contract, _flip, _add_pendants),
)
_ON_HYPERGRAPHS = (*_ON_GRAPHS, *(_resize_edge,) * 3, _twin_inside)
