# mypy: disable-error-code="overload-overlap"
from collections.abc import Mapping
from types import GenericAlias
from typing import Any, Generic, Self, TypeVar, final, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray
from typing_extensions import disjoint_base

from rngext.variates._arguments import Doubles, Size, Source
from rngext.variates._drawing import Distribution

_Value_co = TypeVar("_Value_co", covariant=True)

def one_value(array: NDArray[Any], index: int) -> Any: ...
def is_in_order(values: object) -> bool: ...
def choice_edges(p: ArrayLike, count: int) -> Doubles: ...
def draw_index(rng: Source, p: ArrayLike, count: int, antithetic: bool) -> int: ...
def empirical_edges(
    values: ArrayLike, frequencies: ArrayLike | None
) -> tuple[Doubles, Doubles | None]: ...
def draw_empirical(
    rng: Source, values: ArrayLike, frequencies: ArrayLike | None, antithetic: bool
) -> float: ...

@final
class Column: ...

@final
class Table:
    def __new__(
        cls, name: str, parts: Mapping[str, NDArray[Any]], labels: NDArray[Any] | None = None
    ) -> Self: ...
    @property
    def distribution(self) -> Distribution: ...
    @property
    def law(self) -> Distribution: ...
    @property
    def parts(self) -> Mapping[str, NDArray[Any]]: ...
    @property
    def labels(self) -> NDArray[Any] | None: ...
    @property
    def address(self) -> int: ...
    def invert(self, values: Doubles, antithetic: bool = False) -> NDArray[Any]: ...
    def draw(
        self,
        rng: Source,
        size: Size,
        out: NDArray[Any] | None,
        antithetic: bool,
        threads: int,
    ) -> object: ...

@disjoint_base
class Prepared(Generic[_Value_co]):
    def __new__(cls, table: Table, error: float, description: str) -> Self: ...
    @classmethod
    def __class_getitem__(cls, value_type: object) -> GenericAlias: ...
    @property
    def _table(self) -> Table: ...
    @property
    def _error(self) -> float: ...
    @property
    def _description(self) -> str: ...
    @overload
    def __call__(
        self,
        rng: np.random.Generator,
        size: None = None,
        *,
        out: None = None,
        antithetic: bool = False,
        threads: int = 1,
    ) -> _Value_co: ...
    @overload
    def __call__(
        self,
        rng: Source,
        size: Size = None,
        *,
        out: NDArray[Any] | None = None,
        antithetic: bool = False,
        threads: int = 1,
    ) -> NDArray[Any]: ...
