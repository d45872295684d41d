"""The curves that go beside a map: BIC, the evidence for k, the volume curve, and L."""
from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ._fields import Fields

Chart = Callable[[Any, Fields], None]

_DATA = "#0072B2"
_CHOSEN = "#D55E00"
_REFERENCE = "#BBBBBB"


def _draw_candidates(ax: Any, candidates: Any, scores: Any, chosen: int) -> None:
    ax.plot(candidates, scores, "o-", color=_DATA, markersize=4, label="Candidates")
    ax.axvline(chosen, color=_CHOSEN, label="Chosen")
    ax.xaxis.get_major_locator().set_params(integer=True)


def _draw_bic(ax: Any, fields: Fields) -> None:
    _draw_candidates(ax, fields["candidate_features"], fields["candidate_bic"],
                     fields["n_features"])
    ax.set(title="BIC: higher is better", xlabel="Features", ylabel="BIC")


def _draw_evidence(ax: Any, fields: Fields) -> None:
    _draw_candidates(ax, fields["candidate_k"], fields["candidate_evidence"], fields["k"])
    ax.set(title="Evidence for a feature", xlabel="k", ylabel="Evidence")


def _draw_volume_curve(ax: Any, fields: Fields) -> None:
    shares = fields["volume_curve"]
    ax.plot([0, 1], [0, 1], color=_REFERENCE, label="Uniform points")
    ax.plot((np.arange(len(shares)) + 0.5) / len(shares), shares, color=_DATA, label="The data")
    ax.set(title="Volume curve", xlabel="Share of the points reached", ylabel="Share of the window")


def _draw_l_function(ax: Any, fields: Fields) -> None:
    radii = fields["radii"]
    if fields["l_envelope"].any():
        lower, upper = fields["l_envelope"].T - radii
        ax.fill_between(radii, lower, upper, color=_REFERENCE, label="Uniform points")
    ax.plot(radii, fields["l_function"] - radii, color=_DATA, label="The data")
    ax.set(title="L in its global envelope", xlabel="Distance r", ylabel="L(r) − r")


_CHARTS: dict[str, Chart] = {"candidate_bic": _draw_bic, "candidate_evidence": _draw_evidence,
                             "volume_curve": _draw_volume_curve, "l_function": _draw_l_function}


def chart_of(fields: Fields) -> Chart | None:
    """The chart of the first of those fields that the result has filled."""
    return next((chart for name, chart in _CHARTS.items()
                 if name in fields.method.fields and len(fields[name]) > 1), None)
