//! Talking to a receiver.
#![cfg_attr(not(feature = "std"), no_std)]
