//! YUMA almanacs.
