//! PDF back end for Epure's pen, with layers and real text in a subset font.
