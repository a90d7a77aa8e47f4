//! The push decoder.
