"""The stored analytic waves, systems, unknown parameters and folds, each from its entry."""

import pytest

LITERATURE = ("plane-saturable", "square-emden", "torus-allen-cahn")
SYSTEMS = {
    "line-glycolysis": (3, 0.4),
    "line-brusselator": (3, 0.4),
    "line-thomas": (3, 0.4),
    "circle-thomas": (3, 0.4),
    "plane-gray-scott-spike": (3, 0.4),
    "plane-gray-scott-ring": (40, 3),
    "plane-fitzhugh-nagumo-spot": (40, 3),
}
"""The targets in units and in GiB."""
PARAMETERS = (
    "line-fitzhugh-nagumo-pulse",
    "line-fold-swift-hohenberg",
    "line-fold-bridge",
    "line-fold-glycolysis",
)


@pytest.fixture
def prove_entries(benchmark, prove_process, figures):
    def prove(*names):
        runs = benchmark.pedantic(
            lambda: [prove_process("theorems.yaml", "--entry", name) for name in names], rounds=1
        )
        for name, run in zip(names, runs):
            figures(f"{name}: " + ", ".join(f"{stage} {time:.2f} s" for stage, time in run.stages.items()))
        return runs

    return prove


@pytest.mark.parametrize("name", SYSTEMS)
def test_a_system(name, prove_entries, record_run):
    (run,), (units, gib) = prove_entries(name), SYSTEMS[name]
    record_run(f"`{name}`", run, units=units, gib=gib)


@pytest.mark.parametrize(
    ("work", "names", "units"),
    [
        ("`plane-saturable`, `square-emden` and `torus-allen-cahn`", LITERATURE, 10),
        ("the unknown speed and the three folds on the line", PARAMETERS, 20),
    ],
    ids=["literature", "parameters"],
)
def test_several_together(work, names, units, prove_entries, unit, record):
    record(work, sum(run.seconds for run in prove_entries(*names)) / unit, "units", at_most=units)


def test_the_fold_on_the_plane(prove_entries, record_run):
    record_run("`plane-fold-bridge`", *prove_entries("plane-fold-bridge"))
