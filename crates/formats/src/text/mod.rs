//! Decodes text and numbers as people save them.
