# What the parent project's toolchain builds for. The firmware SDK holds a copy of this file and of rust-target.c.

set(_agnss_probe_source "${CMAKE_CURRENT_LIST_DIR}/rust-target.c")

# The C compiler itself. With CC="ccache gcc", CMake takes the launcher for it, and gcc for a first argument.
function(agnss_c_compiler result)
  if(CMAKE_C_COMPILER_ARG1 MATCHES "^ *([^ -][^ ]*)")
    set(${result} "${CMAKE_MATCH_1}" PARENT_SCOPE)
  else()
    set(${result} "${CMAKE_C_COMPILER}" PARENT_SCOPE)
  endif()
endfunction()

# The compiler flags that choose the processor, the calling convention and the C library.
function(agnss_machine_flags result)
  string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
  separate_arguments(flags NATIVE_COMMAND "${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${build_type}}")
  get_directory_property(options COMPILE_OPTIONS)
  list(APPEND flags ${options})
  # Flags of two words become one, so that the filter keeps their values.
  string(REGEX REPLACE "(^|;)--sysroot;" "\\1--sysroot=" flags "${flags}")
  string(REGEX REPLACE "(^|;)-target;" "\\1--target=" flags "${flags}")
  list(FILTER flags INCLUDE REGEX "^(-m|--sysroot=|--target=|--gcc-toolchain=)[^<>]+$")
  if(CMAKE_SYSROOT)
    list(APPEND flags "--sysroot=${CMAKE_SYSROOT}")
  endif()
  if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILER_ID MATCHES Clang)
    list(APPEND flags "--target=${CMAKE_C_COMPILER_TARGET}")
  endif()
  set(${result} "${flags}" PARENT_SCOPE)
endfunction()

# Sets `result` to AGNSS_RUST_TARGET, or else to the target that the compiler names. If there is none, `result` is
# empty and `problem` says why. CMAKE_SYSTEM_PROCESSOR would not do: it names neither the core nor the C library.
function(agnss_find_rust_target result problem flags)
  set(${result} "${AGNSS_RUST_TARGET}" PARENT_SCOPE)
  if(AGNSS_RUST_TARGET)
    return()
  endif()
  set(advice "set AGNSS_RUST_TARGET, such as to thumbv7em-none-eabihf.")
  if(NOT CMAKE_C_COMPILER_LOADED)
    set(${problem} "agnss asks the C compiler for the Rust target. Add C to the project's languages, or ${advice}" PARENT_SCOPE)
    return()
  endif()
  # A bare-metal toolchain cannot link without the parent's start-up code.
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  try_compile(AGNSS_PROBE_COMPILES "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/agnss-probe" "${_agnss_probe_source}"
    COMPILE_DEFINITIONS ${flags} OUTPUT_VARIABLE output)
  if(output MATCHES "rust target <([a-z0-9_.-]+)>")
    set(${result} "${CMAKE_MATCH_1}" PARENT_SCOPE)
  else()
    list(JOIN flags " " flags)
    set(reason "agnss cannot tell the Rust target for `${CMAKE_C_COMPILER} ${flags}`.")
    set(${problem} "${reason} Put the processor's flags in CMAKE_C_FLAGS, or ${advice}" PARENT_SCOPE)
  endif()
endfunction()
