//! PNG back end for Epure's pen.
