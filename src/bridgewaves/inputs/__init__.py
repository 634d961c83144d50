"""Files that users write: entries and coefficient arrays."""
