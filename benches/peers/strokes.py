"""Peers of the `strokes` benchmarks."""

import numpy
import vpype
import vpype_cli


def linesort(path):
    """Orders segments, given as rows of x0 y0 x1 y1. The closure returns the pen-up travel."""
    segments = numpy.loadtxt(path).view(complex)

    def work():
        document = vpype.Document(vpype.LineCollection(segments))
        return vpype_cli.execute("linesort", document).pen_up_length()

    return work
