"""Where Dask looks for ``default_rng`` when it is given one of our bit generators."""

from rngext.generator import default_rng

__all__ = ["default_rng"]
