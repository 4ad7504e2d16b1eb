"""One module for each figure that `make bench` takes."""
