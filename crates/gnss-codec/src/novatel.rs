//! NovAtel logs.
