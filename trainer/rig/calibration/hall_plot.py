"""A Hall sensor's scan beside the dipole fitted to it."""

import numpy as np
from matplotlib.figure import Figure

from trainer.control.fit import MagnetFit
from trainer.language import _
from trainer.plots import INK, OURS, PAPER, panels
from trainer.rig.calibration.hall_scan import Scan

_MILLITESLA = 1e3  # in a tesla


def plot_fit(scan: Scan, fit: MagnetFit) -> Figure:
    figure, (field, misfit) = panels(1, 2, (5.2, 3.8))
    distance = np.hypot(*(scan.places_mm - fit.centre_mm).T)
    used = fit.used
    smooth = np.linspace(0, distance.max(), 200)
    measured_mt = (scan.field_t - fit.baseline_t) * _MILLITESLA
    field.plot(
        distance[used], measured_mt[used], ".", color=INK, markersize=4, alpha=0.5, label=_("measured")
    )
    if not used.all():
        field.plot(distance[~used], measured_mt[~used], "x", color=PAPER, label=_("left out"))
    field.plot(
        smooth, (fit.field_t(smooth) - fit.baseline_t) * _MILLITESLA, color=OURS, label=_("fitted dipole")
    )
    field.set(
        title=_("Moment {moment:.3f} A m², height {height:.1f} mm", moment=fit.moment, height=fit.height_mm),
        xlabel=_("Distance from the magnet's axis, mm"),
        ylabel=_("Vertical field, mT"),
    )
    field.legend(frameon=False)
    misfit.plot(
        distance[used],
        (scan.field_t - fit.field_t(distance))[used] * _MILLITESLA,
        ".",
        color=INK,
        markersize=4,
    )
    misfit.axhline(0, color=OURS)
    misfit.set(
        title=_("Measured less fitted"), xlabel=_("Distance from the magnet's axis, mm"), ylabel=_("mT")
    )
    return figure
