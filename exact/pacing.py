"""Keeping to the time limit in loops whose single steps are too short to check it."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

from exact.core.budget import checkpoint

T = TypeVar("T")


def paced(items: Iterable[T]) -> Iterator[T]:
    """The items, with a checkpoint after every few thousand. They are read a block ahead.

    >>> sum(paced(range(10_000)))
    49995000
    """
    return chain.from_iterable(_blocks(iter(items)))


def _blocks(items: Iterator[T], size: int = 4096) -> Iterator[list[T]]:
    while len(block := list(islice(items, size))) == size:
        yield block
        checkpoint()
    yield block
