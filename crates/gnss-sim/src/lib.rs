//! Simulated receivers.
