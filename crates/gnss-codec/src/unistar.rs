//! UniStar messages.
