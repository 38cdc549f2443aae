"""`magpen rig fit-magnet`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from trainer import folders
from trainer.cli.commands import Commands
from trainer.cli.options import JsonOption, print_json
from trainer.errors import BadValueError, UserError
from trainer.language import N_, _, ngettext, pgettext

commands = Commands()

_MOST_LINES_LISTED = 10
_PLOT_ENDINGS = (".png", ".svg", ".pdf")
_PLAUSIBLE_MOMENT = (0.05, 30.0)  # A m^2; a wrong unit is off by a factor of 10 or 1000


@commands.command(
    "fit-magnet", help=N_("Fit the magnet's moment and height to a Hall sensor's scan of its field.")
)
def fit_magnet(
    scan: Annotated[Path, typer.Argument(help=N_("A CSV file with headings such as x_mm, y_mm and Bz_mT."))],
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help=N_("Where to put the plot. Beside the scan if not given.")),
    ] = None,
    save: Annotated[bool, typer.Option("--save", help=N_("Use the fitted magnet on this computer."))] = False,
    length_unit: Annotated[
        str | None, typer.Option(metavar="UNIT", help=N_("mm, cm, m or in, if the headings do not say."))
    ] = None,
    field_unit: Annotated[
        str | None,
        typer.Option(metavar="UNIT", help=N_("T, mT, uT, G, V or mV, if the heading does not say.")),
    ] = None,
    sensitivity: Annotated[
        float, typer.Option(help=N_("Of a sensor read in volts, in mV for each gauss."))
    ] = 5.0,
    as_json: JsonOption = False,
) -> None:
    from trainer import plots
    from trainer.control import fit as fitting
    from trainer.files import unused_path
    from trainer.rig.calibration import hall_plot, hall_scan
    from trainer.rig.settings import load_rig_settings, save_magnet

    if plot and plot.suffix.lower() not in _PLOT_ENDINGS:
        raise UserError(
            _(
                "A plot cannot be saved as {name}; end its name with {endings}.",
                name=plot.name,
                endings=", ".join(_PLOT_ENDINGS),
            )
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
            _(
                "The fit gives {moment:.3g} A m^2 at a height of {height:.3g} mm, which no rig has; "
                "check the scan's units, and that the sensor was at the height of the pen's magnet.",
                moment=fit.moment,
                height=fit.height_mm,
            )
        )
    plot = plot or unused_path(scan.parent, _("{scan} fit", scan=scan.stem), ".png")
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
    rows = {
        _("Moment (m_m)"): f"{fit.moment:.3f} +/- {fit.moment_error:.3f} A m^2",
        _("Height (h)"): f"{fit.height_mm:.2f} +/- {fit.height_error_mm:.2f} mm",
        _("Peak pull"): _(
            "{pull:.3f} N, at {offset:.1f} mm from the pen",
            pull=model.peak_pull_n,
            offset=model.peak_offset_mm,
        ),
        _("Misfit"): ngettext(
            "{misfit:.3f} mT rms over {count} reading",
            "{misfit:.3f} mT rms over {count} readings",
            int(fit.used.sum()),
            misfit=fit.residual_t * 1e3,
        ),
    }
    if left_out:
        rows[_("Left out")] = _lines_left_out(left_out)
    rows[pgettext("a graph", "Plot")] = str(plot)
    width = max(map(len, rows))
    for label, value in rows.items():
        typer.echo(f"{label:<{width}}  {value}")
    typer.echo(_("Saved in the rig's settings.") if save else _("Add --save to use this magnet."))


def _lines_left_out(lines: list[int]) -> str:
    listed = ", ".join(map(str, lines[:_MOST_LINES_LISTED]))
    if len(lines) > _MOST_LINES_LISTED:
        return _("empty or wild readings, on lines {lines} and more", lines=listed)
    return ngettext(
        "an empty or wild reading, on line {lines}",
        "empty or wild readings, on lines {lines}",
        len(lines),
        lines=listed,
    )
