"""The `curvebook` command: thin commands over the Python API."""

import gc

from curvebook.cli import audit
from curvebook.cli.close import close
from curvebook.cli.commands import OWN_PROCESS, main
from curvebook.cli.inspect import inspect

for _command in (close, audit.explain, audit.diff, audit.verify, audit.graph, audit.schema, inspect):
    main.add_command(_command)


def start() -> None:
    """As a process of its own. Collecting garbage while importing, and at exit, would add a tenth."""
    gc.set_threshold(1_000_000)
    try:
        main(prog_name="curvebook", obj=OWN_PROCESS)
    finally:
        gc.freeze()


__all__ = ["main", "start"]
