"""The optional chainladder library, loaded only by the methods that need it."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType

import numpy as np

from curvebook.errors import how_to_install
from curvebook.ruleset.nodes import Node


@contextmanager
def quiet_chainladder(method: Node, if_absent: str) -> Iterator[ModuleType]:
    """Its warnings are silenced, since the caller checks what it gives."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        try:
            import chainladder
        except ImportError:
            raise method.error(f"{if_absent} {how_to_install('chainladder')}") from None
        yield chainladder
