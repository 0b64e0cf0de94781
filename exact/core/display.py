"""Lets the base's objects draw themselves in Jupyter, though drawing lives in the front."""

from collections.abc import Callable
from typing import ClassVar


class Displayed:
    """Shows itself as HTML, once the front has supplied `to_html`."""

    to_html: ClassVar[Callable[[object], str] | None] = None

    def _repr_html_(self) -> str | None:
        return None if Displayed.to_html is None else Displayed.to_html(self)
