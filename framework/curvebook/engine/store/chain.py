"""The folder of booked closes: which one a run opens from, and whether each opened from the one before."""

import datetime
import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from curvebook.engine.store.close import FOLDER, INDEX
from curvebook.errors import InputError, Place
from curvebook.message import Message
from curvebook.rules.core.valuation import Valuation
from curvebook.ruleset.document import Document
from curvebook.ruleset.nodes import Keys, Text

RESTATING = ".restating"  # holds the closes of a restatement that is decided, until each is in its place


def booked_dates(valuation: Valuation, document: Document) -> list[datetime.date]:
    names, days = document.disk.listed(valuation.closes) if valuation.closes else [], []
    if RESTATING in names:
        raise valuation.written("closes").error(
            "holds a restatement that is under way or was interrupted. 'curvebook close' completes it."
        )
    for name in names:
        with suppress(ValueError):
            days += [day] if str(day := datetime.date.fromisoformat(name)) == name else []
    return days


def with_booked_opening(valuation: Valuation, booked: list[datetime.date], document: Document) -> Keys | None:
    """The valuation as if it named the latest close before its date. None where its own opening stands.

    So the opening that started the books may stay in the ruleset. One that is later, or is tried with
    --set, is meant.
    """
    latest = max((day for day in booked if day < valuation.date), default=None)
    is_tried = any(
        valuation.given(key) and f"valuation.{key}" in document.overrides
        for key in ("opening", "opening_date")
    )
    own = valuation.opening_date
    if valuation.opening and not own:
        own = datetime.date.fromisoformat(_index(valuation.opening, document).get("date", "0001-01-01"))
    if latest is None or (own and (own > latest or (is_tried and own != latest))):
        return None
    written, closes = valuation.written(), valuation.written("closes")
    assert isinstance(written, Keys)
    keys = written.without("opening", *["opening_date"] * (valuation.opening_date != latest))
    return Keys({**keys, Text("opening").where(closes): Text(f"{closes}/{latest}").where(closes)}).where(
        written
    )


def broken_links(closes: Path, days: list[datetime.date], document: Document) -> Iterator[Message]:
    before: dict[str, Any] = {}
    for day in days:
        index = _index(closes / str(day), document)
        if index.get("date") != str(day):
            yield Message("close_unreadable", day=day)
            index = {"is_unreadable": True}
        elif _is_broken(before, index):
            yield Message("chain_broken", day=day)
        before = index


def _is_broken(before: dict[str, Any], index: dict[str, Any]) -> bool:
    if "opened_from" not in index or before.get("is_unreadable"):  # format 1 did not record it
        return False
    opened = index["opened_from"] or {}
    return opened.get("checksum") != before.get("checksum") and bool(before or opened.get("booked"))


def _index(results: Path, document: Document) -> dict[str, Any]:
    """Read past the run's account of its files, so that a close keeps no copy of older ones."""
    path = results / FOLDER / INDEX
    try:
        return dict(json.loads(document.disk.read(path, Place(path))))
    except (InputError, ValueError, TypeError):
        return {}
