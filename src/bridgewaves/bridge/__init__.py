"""All that is known of the suspension bridge by experience: how its waves look, how to find them, what they cost."""
