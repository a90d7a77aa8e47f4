# Defines agnss::core as the library of the firmware SDK that matches the C compiler and its flags.
if(TARGET agnss::core)
  return()
endif()

# The parent project may ask for older policies. find_package keeps these to this file.
cmake_policy(VERSION 3.16...3.25)

option(AGNSS_ERROR_TEXTS "Link the agnss library that has error texts" ON)
option(AGNSS_USE_LIBC "Link the agnss library that calls the C library's memory functions" ON)
if(NOT DEFINED AGNSS_RUST_TARGET)
  set(AGNSS_RUST_TARGET "" CACHE STRING "The folder of agnss's lib/ to link from; if empty, the one that matches the C compiler")
endif()

include("${CMAKE_CURRENT_LIST_DIR}/rust-target.cmake")

# Defines the target, or else sets `problem`.
function(agnss_import_ready_library sdk problem)
  agnss_machine_flags(flags)
  agnss_find_rust_target(rust_target reason "${flags}")
  file(GLOB targets RELATIVE "${sdk}/lib" "${sdk}/lib/*")
  if(NOT rust_target IN_LIST targets)
    if(rust_target)
      set(reason "The firmware SDK of agnss has no library for ${rust_target}.")
    endif()
    list(JOIN targets ", " targets)
    set(${problem} "${reason} The SDK's libraries are for ${targets}." PARENT_SCOPE)
    return()
  endif()

  set(library "${sdk}/lib/${rust_target}/libagnss-core")
  if(NOT AGNSS_ERROR_TEXTS)
    string(APPEND library -no-texts)
  endif()
  if(NOT AGNSS_USE_LIBC)
    string(APPEND library -no-libc)
  endif()
  if(NOT agnss_FIND_QUIETLY)
    message(STATUS "agnss: linking ${library}.a")
  endif()
  add_library(agnss::core STATIC IMPORTED)
  set_target_properties(agnss::core PROPERTIES
    IMPORTED_LOCATION "${library}.a"
    INTERFACE_INCLUDE_DIRECTORIES "${sdk}/include"
    INTERFACE_LINK_LIBRARIES "-Wl,--gc-sections")
endfunction()

get_filename_component(_agnss_sdk "${CMAKE_CURRENT_LIST_DIR}/.." REALPATH)
agnss_import_ready_library("${_agnss_sdk}" agnss_NOT_FOUND_MESSAGE)
if(NOT TARGET agnss::core)
  set(agnss_FOUND FALSE)
endif()
unset(_agnss_sdk)
