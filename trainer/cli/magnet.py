"""`magpen rig fit-magnet`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from trainer import folders
from trainer.cli.options import JsonOption, print_json
from trainer.errors import BadValueError, UserError

_PLOT_ENDINGS = (".png", ".svg", ".pdf")
_PLAUSIBLE_MOMENT = (0.05, 30.0)  # A m^2; a wrong unit is off by a factor of 10 or 1000


def fit_magnet(
    scan: Annotated[Path, typer.Argument(help="A CSV file with headings such as x_mm, y_mm and Bz_mT.")],
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Where to put the plot. Beside the scan if not given.")
    ] = None,
    save: Annotated[bool, typer.Option("--save", help="Use the fitted magnet on this computer.")] = False,
    length_unit: Annotated[
        str | None, typer.Option(metavar="UNIT", help="mm, cm, m or in, if the headings do not say.")
    ] = None,
    field_unit: Annotated[
        str | None, typer.Option(metavar="UNIT", help="T, mT, uT, G, V or mV, if the heading does not say.")
    ] = None,
    sensitivity: Annotated[
        float, typer.Option(help="Of a sensor read in volts, in mV for each gauss.")
    ] = 5.0,
    as_json: JsonOption = False,
) -> None:
    """Fit the magnet's moment and height to a Hall sensor's scan of its field."""
    from trainer import plots
    from trainer.control import fit as fitting
    from trainer.files import unused_path
    from trainer.rig.calibration import hall_plot, hall_scan
    from trainer.rig.settings import load_rig_settings, save_magnet

    if plot and plot.suffix.lower() not in _PLOT_ENDINGS:
        raise UserError(
            f"A plot cannot be saved as {plot.name}; end its name with {', '.join(_PLOT_ENDINGS)}."
        )
    readings = hall_scan.read_scan(scan, length_unit, field_unit, sensitivity)
    fit = fitting.fit_magnet(readings.places_mm, readings.field_t)
    try:
        model = replace(
            load_rig_settings(folders.home()).magnet.model, moment=fit.moment, height_mm=fit.height_mm
        )
    except BadValueError:
        model = None
    if model is None or not _PLAUSIBLE_MOMENT[0] < fit.moment < _PLAUSIBLE_MOMENT[1]:
        raise UserError(
            f"The fit gives {fit.moment:.3g} A m^2 at a height of {fit.height_mm:.3g} mm, which no rig has; "
            "check the scan's units, and that the sensor was at the height of the pen's magnet."
        )
    plot = plot or unused_path(scan.parent, f"{scan.stem} fit", ".png")
    plots.save(hall_plot.plot_fit(readings, fit), plot)
    if save:
        save_magnet(folders.home(), model)

    wild = [line for line, used in zip(readings.lines, fit.used, strict=True) if not used]
    left_out = sorted(wild + readings.empty_lines)
    if as_json:
        print_json(
            {
                "moment_a_m2": fit.moment,
                "moment_error_a_m2": fit.moment_error,
                "height_mm": fit.height_mm,
                "height_error_mm": fit.height_error_mm,
                "centre_mm": fit.centre_mm.tolist(),
                "peak_pull_n": model.peak_pull_n,
                "residual_mt": fit.residual_t * 1e3,
                "readings": int(fit.used.sum()),
                "lines_left_out": left_out,
                "plot": str(plot),
                "saved": save,
            }
        )
        return
    typer.echo(f"Moment (m_m)  {fit.moment:.3f} +/- {fit.moment_error:.3f} A m^2")
    typer.echo(f"Height (h)    {fit.height_mm:.2f} +/- {fit.height_error_mm:.2f} mm")
    typer.echo(f"Peak pull     {model.peak_pull_n:.3f} N, at {model.peak_offset_mm:.1f} mm from the pen")
    typer.echo(f"Misfit        {fit.residual_t * 1e3:.3f} mT rms over {fit.used.sum()} readings")
    if left_out:
        listed = ", ".join(map(str, left_out[:10])) + (" and more" if len(left_out) > 10 else "")
        typer.echo(f"Left out      empty or wild readings, on line {listed}")
    typer.echo(f"Plot          {plot}")
    typer.echo("Saved in the rig's settings." if save else "Add --save to use this magnet.")
