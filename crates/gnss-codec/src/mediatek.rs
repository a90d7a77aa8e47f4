//! MediaTek sentences.
