"""Choose the experience that goes with a request's equation."""

from bridgewaves.experience.bridge import BridgeExperience
from bridgewaves.experience.general import Experience
from bridgewaves.inputs.entries.request import Request


def experience_of(request: Request) -> Experience:
    """Return what is known of the request's equation, or the plain default."""
    return BridgeExperience(request) if request.problem.is_bridge else Experience(request)
