"""Choose the experience that goes with a request's equation."""

from bridgewaves.experience.bridge import BridgeExperience
from bridgewaves.experience.general import Experience
from bridgewaves.inputs.entries.request import Request


def experience_of(request: Request) -> Experience:
    """Return what is known of the request's equation, or the plain default.

    Through this one call the prover gets its starts, sizes and advice, and so never asks for the bridge by name.
    """
    return BridgeExperience(request) if request.problem.is_bridge else Experience(request)
