"""The waves of the suspension bridge equation: how its families look, and how to find them."""
