"""The growing mode that a certificate encloses, in floating point: `simulate --mode` perturbs the wave along it."""

from dataclasses import replace

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE, unfolded
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.limits import check_memory, machine_memory
from bridgewaves.numerics.series import Series
from bridgewaves.numerics.trials import ReducedMatrix, lifting
from bridgewaves.proof.stability.flows import BEAM, Flow
from bridgewaves.proof.stability.growth import model_of
from bridgewaves.runtime.errors import InputError, NotProved


def _advice(certificate: Certificate) -> str:
    """Return a sentence on how to get a certificate that encloses an eigenvalue, or that this wave has none."""
    if certificate.problem.is_branch:
        return (
            "A range has none: prove the wave at one value, with --from and --flow beam, or leave --mode out"
        )
    if certificate.stability and certificate.stability.flow == BEAM:
        return f"This one has none, and its verdict is {certificate.stability.verdict}: leave --mode out"
    return "Prove an unstable wave with --stability, under the flow beam, or leave --mode out"


def growing_mode(certificate: Certificate, flow: Flow) -> list[Series]:
    """Return the displacement e^(λt) φ(x₁ − ct) of the certificate's growing mode, and its velocity, at t = 0.

    Those are the real parts of φ and of λφ − c ∂₁φ. The certificate holds only λ, so φ is found again.
    """
    growth = certificate.stability.facts.growth if certificate.stability else None
    if flow.name != BEAM:
        raise InputError(f"--mode needs the flow beam, not {flow.name}: leave --mode out")
    if growth is None:
        raise InputError(f"--mode needs a certificate that encloses an eigenvalue. {_advice(certificate)}")
    check_memory(certificate.proof.memory(), machine_memory(), "leave --mode out")
    u = certificate.proof.parts[0].u
    try:
        model = model_of(u, growth.parity, growth.box, flow.inertia)
        expansion = ReducedMatrix(model, lifting(model, float(growth.level), growth.lifted)[1], growth.centre)
        steps, right, _ = expansion.roots
    except (NotProved, ValueError):
        raise InputError("the mode that the certificate states was not found: audit the file") from None
    phi = expansion.solutions[0] @ right[:, :1]
    phi = phi / phi.flat[abs(phi).argmax()]
    cell = replace(u.cell, symmetry=(NONE,) * len(growth.parity))
    columns = phi, (growth.centre + steps[0]) * phi - model.c * model.d1(phi)
    series = (Ball.exact(model.series(x[:, 0].real)) for x in columns)
    return [Series(unfolded(a, growth.parity, cell.symmetry).mid, cell) for a in series]
