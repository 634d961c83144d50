"""A certificate's claims of stability: what they are, their record, their words and their confirmation."""

from bridgewaves.certificate.stability.claims import Stability

__all__ = ["Stability"]
