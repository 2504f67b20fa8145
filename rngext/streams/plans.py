"""A Streams object as the tables of src/streams/plan.h, which are made when first needed."""

from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from rngext.bitgen.access import position
from rngext.streams._cells import BASE, Plan
from rngext.streams.layout import WORD, CellLayout

if TYPE_CHECKING:
    from rngext.streams import Streams

__all__ = ["Plan", "plan_of"]

_plans: WeakKeyDictionary["Streams", Plan] = WeakKeyDictionary()


def plan_of(streams: "Streams") -> Plan:
    """Return the tables, or raise TypeError for a generator whose jumps C does not take."""
    if (known := _plans.get(streams)) is not None:
        return known
    bg = streams.origin
    layout = CellLayout(type(bg))
    last = [min(count, WORD) - 1 for count in (streams.stream_count, streams.substream_count)]
    spacings = streams.stream_steps, streams.substream_steps
    tables = tuple(map(layout.table, spacings, map(_places, last)))
    return _plans.setdefault(streams, Plan(layout, layout.cell(position(bg)), last, tables))


def _places(greatest: int) -> int:
    """Return how many digits a number has in base BASE."""
    return 1 if greatest < BASE else 1 + _places(greatest // BASE)
