"""What every part needs to run: the two exceptions, progress, files, and the limits of the machine."""
