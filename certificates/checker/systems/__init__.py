"""Systems, unknown parameters and folds: docs/mathematics/systems.md and parameters.md."""
