//! Writes HP-GL for pen plotters, and reads HP-GL and HP-GL/2 onto any pen.
