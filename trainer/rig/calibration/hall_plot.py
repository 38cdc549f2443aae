"""A Hall sensor's scan beside the dipole fitted to it."""

import numpy as np
from matplotlib.figure import Figure

from trainer.control.fit import MagnetFit
from trainer.plots import INK, OURS, PAPER, panels
from trainer.rig.calibration.hall_scan import Scan


def plot_fit(scan: Scan, fit: MagnetFit) -> Figure:
    figure, (field, misfit) = panels(1, 2, (5.2, 3.8))
    distance = np.hypot(*(scan.places_mm - fit.centre_mm).T)
    used, smooth = fit.used, np.linspace(0, distance.max(), 200)
    measured_mt = (scan.field_t - fit.baseline_t) * 1e3
    field.plot(distance[used], measured_mt[used], ".", color=INK, markersize=4, alpha=0.5, label="measured")
    if not used.all():
        field.plot(distance[~used], measured_mt[~used], "x", color=PAPER, label="left out")
    field.plot(smooth, (fit.field_t(smooth) - fit.baseline_t) * 1e3, color=OURS, label="fitted dipole")
    field.set(
        title=f"Moment {fit.moment:.3f} A m², height {fit.height_mm:.1f} mm",
        xlabel="Distance from the magnet's axis, mm",
        ylabel="Vertical field, mT",
    )
    field.legend(frameon=False)
    misfit.plot(
        distance[used], (scan.field_t - fit.field_t(distance))[used] * 1e3, ".", color=INK, markersize=4
    )
    misfit.axhline(0, color=OURS)
    misfit.set(title="Measured less fitted", xlabel="Distance from the magnet's axis, mm", ylabel="mT")
    return figure
