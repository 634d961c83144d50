"""`bridgewaves simulate`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from bridgewaves.cli.arguments import At, Speed, check_output, chosen
from bridgewaves.cli.terminal import say
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import printable

if TYPE_CHECKING:
    from bridgewaves.certificate.certificate import Certificate
    from bridgewaves.simulation.run import Motion, Simulation

_LARGE_DRIFT = 1e-3
"""Beyond this relative change of the energy, the summary advises a finer simulation."""


def run_with_progress(simulation: "Simulation") -> "Motion":
    """Run a simulation, with a progress bar on a terminal, and with one line elsewhere."""
    from rich.console import Console
    from rich.progress import Progress

    say(f"{printable(simulation.name)}: {simulation.steps} steps")
    if not sys.stderr.isatty():
        return simulation.run()
    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("stepping", total=simulation.steps)
        return simulation.run(lambda: bar.advance(task))


def _stated_rate(certificate: "Certificate") -> str:
    """The line of the summary with the proved rate of growth, or nothing if the certificate encloses no eigenvalue.

    It stands below the measured rate, so that the user can compare the two.
    """
    if not (certificate.stability and certificate.stability.eigenvalue):
        return ""
    low, high = certificate.stability.eigenvalue[0]
    return f"  stated rate   {low:.10g} to {high:.10g}, for the mode in the certificate\n"


def _summary(motion: "Motion", stated_rate: str) -> str:
    """The lines on one simulation: its distance from the wave, its rate of growth, and the drift of its energy."""
    growth, distances = motion.growth, motion.distances
    if growth is None:
        rate = "not measured: too little time near the wave; try a smaller --perturbation or a longer --time"
    else:
        fit = f"fitted on t = {growth.start:.4g} to {growth.end:.4g}"
        rate = f"{growth.rate:.3g}, {fit}"
        if not growth.is_exponential:
            longer = f"a rate below {growth.least_rate:.2g} needs a longer --time"
            rate = f"none seen: the slope is {growth.rate:.1e}, {fit}; {longer}"
    advice = cut = ""
    if motion.drift > _LARGE_DRIFT:
        advice = "; this is large: try a smaller --step or a larger --refine"
    if motion.is_cut:
        cut = f"\n  the run ends  at t = {motion.times[-1]:.4g}: the solution could not be followed, and may blow up"
    return (
        f"{printable(motion.name)}: {motion.setting}, "
        f"{' x '.join(map(str, motion.grid.shape))} points, step {motion.step:.3g}\n"
        f"  distance      {distances[0]:.1e} at the start, {distances[-1]:.1e} at the end, "
        f"at most {distances.max():.1e}\n"
        f"  growth rate   {rate}\n{stated_rate}"
        f"  energy drift  {motion.drift:.1e}{advice}{cut}"
    )


def simulate(
    certificates: Annotated[list[Path], Argument(help="One certificate, or up to four side by side.")],
    output: Annotated[
        Path | None, Option("--output", "-o", help="A .gif file. Default: NAME.gif, in this folder.")
    ] = None,
    at: At = None,
    c: Speed = None,
    time: Annotated[float, Option(help="How long to follow the wave.")] = 150,
    perturbation: Annotated[float, Option(help="Its size, as a share of the wave's norm.")] = 1e-5,
    seed: Annotated[int, Option(help="Chooses the random perturbation.")] = 0,
    step: Annotated[
        float | None, Option(help="The longest time step. Default: by the height of the wave.")
    ] = None,
    refine: Annotated[float, Option(help="Multiplies the number of grid points on each axis.")] = 1,
    frames: Annotated[int, Option(help="The number of pictures.")] = 100,
    flow: Annotated[
        str | None,
        Option(help="beam, gradient, kdv or nls. Default: the certificate's, or beam for the bridge."),
    ] = None,
    mode: Annotated[
        bool, Option("--mode", help="Perturb along the growing mode that the certificate encloses.")
    ] = False,
) -> None:
    """Perturb a wave and animate it in time. This is no proof.

    \b
    Examples:
      bridgewaves simulate wave.json -o wave.gif
      bridgewaves simulate branch.json --at 1.2 --time 300
      bridgewaves simulate soliton.json --flow kdv
      bridgewaves simulate unstable.json --mode --time 80
    """
    from bridgewaves.certificate.storage import load
    from bridgewaves.simulation import film
    from bridgewaves.simulation.run import Settings, Simulation

    settings = Settings(time, perturbation, seed, step, refine, frames, flow, mode)
    output = output or Path("simulation.gif" if certificates[1:] else f"{certificates[0].stem}.gif")
    film.check(output, len(certificates))
    check_output(output, *certificates)
    simulations, motions, stated_rates = [], [], []
    for path in certificates:
        certificate = load(path)
        stated_rates.append(_stated_rate(certificate) if (flow or "beam").lower() == "beam" else "")
        try:
            simulations.append(Simulation(certificate, settings, chosen(at, c, certificate)))
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    for simulation, line in zip(simulations, stated_rates):
        motions.append(run_with_progress(simulation))
        print(_summary(motions[-1], line))
    print("This is a simulation in floating point, not a proof.")
    film.write(motions, output)
    print(f"wrote {output}")
