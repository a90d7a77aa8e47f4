//! SEM almanacs.
