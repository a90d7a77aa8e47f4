# agnss as part of another project, through add_subdirectory or FetchContent. See docs/reference/platforms.md.
#
# It defines the same targets as an installed agnss: agnss::static, agnss::shared and agnss::core.
# cargo builds each for the parent's toolchain, and only if something links it.
cmake_minimum_required(VERSION 3.16...3.25)
project(agnss LANGUAGES C)

set(AGNSS_RUST_TARGET "" CACHE STRING "The Rust target; if empty, the one that matches the C compiler")
set(AGNSS_CARGO_FLAGS "--locked" CACHE STRING "Flags for cargo")
option(AGNSS_SMALL "Optimise agnss::static and agnss::shared for size" OFF)
find_program(AGNSS_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" PATHS "$ENV{HOME}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH)
if(NOT AGNSS_CARGO)
  message(FATAL_ERROR "agnss needs Rust 1.85 or later. Install it, or set AGNSS_CARGO to cargo's path.")
endif()

include(packaging/cmake/rust-target.cmake)
include(packaging/cmake/cargo.cmake)

agnss_machine_flags(machine_flags)
agnss_find_rust_target(rust_target problem "${machine_flags}")
if(NOT rust_target)
  message(FATAL_ERROR "${problem}")
endif()
message(STATUS "agnss: building for the Rust target ${rust_target}")

agnss_add_core("${rust_target}" "${machine_flags}")
if(NOT rust_target MATCHES "-none(-|$)")
  agnss_add_hosted("${rust_target}" "${machine_flags}")
endif()
