"""The certificate file and its audit (docs/certificate.md)."""
