//! Writes Tektronix 4014 streams, and reads them onto any pen.
