//! The `agnss` tool.

fn main() {}
