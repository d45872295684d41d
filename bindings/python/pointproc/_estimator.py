"""The method detect as an estimator of scikit-learn."""
from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _run
from ._arrays import Integers, Reals, as_vector
from ._coordinates import Degrees
from ._descriptors import METHODS
from ._errors import InvalidValueError
from ._estimator_base import Clusterer, NotFittedError
from ._table import Column, Table
from ._watch import Progress
from ._window import KnownWindow

_DETECT = next(method for method in METHODS if method.name == "detect")
_PASSED_ON = ("error_rate", "scale", "min_points", "threshold", "columns", "degrees", "depth",
              "window", "drop_outside", "rounding", "progress")


def _from_zero(labels: Integers) -> Integers:
    """The library has 0 for clutter and -1 for a row that was left out. Here both are -1."""
    shifted: Integers = np.maximum(labels - 1, -1)
    return shifted


def _seed(random_state: Any) -> Any:
    if isinstance(random_state, np.random.RandomState):
        return random_state.randint(2**31 - 1)
    if isinstance(random_state, np.random.Generator):
        return random_state.integers(2**31 - 1)
    return random_state


def _threads(n_jobs: int | None) -> int | None:
    """-1 is every core, -2 is all but one, and so on."""
    if n_jobs is None or n_jobs >= 0:
        return n_jobs
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, (cores or 1) + 1 + n_jobs)


def _check_size(table: Table) -> None:
    """scikit-learn has its own words for these, and calls a column a feature."""
    shape = table.shape
    if shape[1] < 2:
        raise InvalidValueError(f"X has {shape[1]} feature(s) (shape={shape}) while a minimum of 2 "
                                "is required.")
    if shape[0] < 2:
        raise InvalidValueError(f"X has {shape[0]} sample(s) (shape={shape}) while a minimum of 2 "
                                "is required.")


class Detect(Clusterer):
    """Finds features of any shape in uneven clutter, in two or three dimensions.

    This is `pointproc.detect` as a clusterer of scikit-learn. It also works without scikit-learn.

    Parameters
    ----------
    error_rate, scale, min_points, threshold
        The options of `pointproc.detect`.
    columns, degrees, depth, window, drop_outside, rounding, progress
        As for `pointproc.detect`.
    random_state : int, RandomState, Generator or None
        The seed. None is the library's fixed seed, so that a fit can be repeated.
    n_jobs : int or None
        The threads to use: None for one, and -1 for all the cores. It never changes the result.

    Attributes
    ----------
    labels_ : array
        Each point's feature, from 0 for the strongest, or -1 for clutter.
    parts_ : array
        Each point's part, from 0, or -1 for clutter.
    probabilities_ : array
        Each point's probability of belonging to a feature.
    result_ : DetectResult
        The whole result, with its tables and its picture. It numbers features and parts from 1.
    n_features_in_, feature_names_in_
        The number of columns of X, and their names if it had any.
    """

    labels_: Integers
    parts_: Integers
    probabilities_: Reals
    result_: Any  # a DetectResult, which only the built stubs declare
    n_features_in_: int
    feature_names_in_: NDArray[np.object_]

    def __init__(self, error_rate: float = 0.05, *, scale: float | None = None,
                 min_points: float = 0, threshold: float = 0.5,
                 columns: Sequence[Column] | None = None, degrees: Degrees = None,
                 depth: bool | None = None, window: KnownWindow | str | None = None,
                 drop_outside: bool = False,
                 rounding: float | Sequence[float | None] | None = None,
                 random_state: int | np.random.RandomState | np.random.Generator | None = None,
                 n_jobs: int | None = None, progress: Progress = False) -> None:
        self.error_rate = error_rate
        self.scale = scale
        self.min_points = min_points
        self.threshold = threshold
        self.columns = columns
        self.degrees = degrees
        self.depth = depth
        self.window = window
        self.drop_outside = drop_outside
        self.rounding = rounding
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.progress = progress

    def fit(self, X: Any, y: object = None, sample_weight: ArrayLike | None = None,
            errors: ArrayLike | Sequence[str] | None = None) -> Detect:
        """Finds the features. `y` is ignored, and `errors` are errors of location."""
        table = Table(X)
        _check_size(table)
        weights = None if sample_weight is None else as_vector(sample_weight, "sample_weight")
        if weights is not None and not weights.any():
            raise InvalidValueError("every sample_weight is zero, so there are no points")
        keywords = {name: getattr(self, name) for name in _PASSED_ON}
        keywords.update(seed=_seed(self.random_state), threads=_threads(self.n_jobs),
                        weights=weights, errors=errors)
        self.result_ = _run.fit(_DETECT, table, keywords)
        self.labels_ = _from_zero(self.result_["label"])
        self.parts_ = _from_zero(self.result_["part"])
        self.probabilities_ = self.result_["probability"].copy()
        used = self.result_["label"] >= 0
        self._total_weight = float(used.sum() if weights is None else weights[used].sum())
        self._remember_columns(table)
        return self

    def fit_predict(self, X: Any, y: object = None, sample_weight: ArrayLike | None = None,
                    errors: ArrayLike | Sequence[str] | None = None) -> Integers:
        """Fits, and returns `labels_`."""
        return self.fit(X, y, sample_weight, errors).labels_

    def predict(self, X: Any) -> Integers:
        """The feature that each new point would belong to, or -1 for clutter."""
        return _from_zero(self._evaluate(X, "label"))

    def score_samples(self, X: Any) -> Reals:
        """The logarithm of the fitted probability density at each point."""
        intensity = self._evaluate(X, "intensity")
        with np.errstate(divide="ignore"):
            log_density: Reals = np.log(intensity / self._total_weight)
        return log_density

    def _remember_columns(self, table: Table) -> None:
        self.n_features_in_ = len(table.columns)
        vars(self).pop("feature_names_in_", None)
        if all(isinstance(column, str) for column in table.columns):
            self.feature_names_in_ = np.array(table.columns, dtype=object)

    def _evaluate(self, X: Any, quantity: str) -> NDArray[Any]:
        """An array is taken to have the same columns as the frame that was fitted."""
        if not hasattr(self, "result_"):
            raise NotFittedError("this Detect is not fitted yet: call fit first")
        table = Table(X)
        has_fitted_names = hasattr(self, "feature_names_in_")
        if len(table.columns) != self.n_features_in_ and not (table.has_names and has_fitted_names):
            raise InvalidValueError(f"X has {len(table.columns)} features, but Detect is expecting "
                                    f"{self.n_features_in_} features as input")
        if has_fitted_names and not table.has_names:
            X = dict(zip(self.feature_names_in_, table.points(table.columns).T))
        values: NDArray[Any] = self.result_.predict(X, quantity, threads=_threads(self.n_jobs))
        return values


# Pickles name this class, so they must not depend on the module that it lies in.
Detect.__module__ = "pointproc"
