"""Find the recurrence behind whatever stands for a generator."""

import numpy as np

from rngext.recurrences import Recurrence


def class_of(generator: object) -> type:
    """Return the class of a bit generator, given the class, an instance or a Generator."""
    if isinstance(generator, np.random.Generator):
        generator = generator.bit_generator
    return generator if isinstance(generator, type) else type(generator)


def recurrence_of(generator: object) -> Recurrence:
    """Return the recurrence of a generator class, of an instance or of a Generator."""
    if isinstance(generator, Recurrence):
        return generator
    cls = class_of(generator)
    recurrence = getattr(cls, "recurrence", None)
    if isinstance(recurrence, Recurrence):
        return recurrence
    if hasattr(cls, "define"):
        raise TypeError(
            f"{cls.__name__} is a family, with no parameters to judge: "
            f"pass {cls.__name__}.define(a=..., m=...)"
        )
    raise TypeError(
        f"expected one of rngext's generators, such as rngext.MINSTD, not {cls.__name__}: "
        "theory needs the recurrence (rngext.stats.battery tests any bit generator)"
    )
