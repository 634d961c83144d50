"""What every part needs to run: the two exceptions, progress, files, schemas, and the limits of the machine."""
