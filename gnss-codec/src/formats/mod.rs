//! File formats: one module for each.

pub(crate) mod agl;
pub(crate) mod epo;
pub(crate) mod galileo_xml;
pub(crate) mod nrf91;
pub mod rinex;
pub mod rinex_obs;
pub(crate) mod sem;
pub mod yuma;
