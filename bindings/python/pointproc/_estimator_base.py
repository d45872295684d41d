"""scikit-learn's base classes if it is installed, and otherwise stand-ins for them."""
from __future__ import annotations

import importlib.util
import inspect
from typing import TYPE_CHECKING, Any, TypeVar

from ._errors import InvalidValueError

Self = TypeVar("Self", bound="_Standalone")


class _Standalone:
    """An estimator whose parameters are the arguments of its constructor."""

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """The parameters, by name."""
        return {name: getattr(self, name) for name in inspect.signature(type(self)).parameters}

    def set_params(self: Self, **params: Any) -> Self:
        """Changes parameters, and returns the estimator."""
        known = self.get_params()
        for name, value in params.items():
            if name not in known:
                raise InvalidValueError(f"no parameter is {name!r}: choose from {list(known)}")
            setattr(self, name, value)
        return self

    def __repr__(self) -> str:
        defaults = inspect.signature(type(self)).parameters
        changed = [f"{name}={value!r}" for name, value in self.get_params().items()
                   if repr(value) != repr(defaults[name].default)]
        return f"{type(self).__name__}({', '.join(changed)})"


if TYPE_CHECKING or not importlib.util.find_spec("sklearn"):
    class Clusterer(_Standalone):
        pass

    class NotFittedError(ValueError, AttributeError):
        """The estimator was used before it was fitted."""
else:
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.exceptions import NotFittedError  # noqa: F401

    class Clusterer(ClusterMixin, BaseEstimator):
        pass
