# A user's bare-metal project that takes the firmware SDK. The test gives it a board's toolchain and the
# tracker's sources, and writes manual.cmake from the SDK's README.
cmake_minimum_required(VERSION 3.16)
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
# As in most toolchain files.
set(CMAKE_FIND_ROOT_PATH /no-such-sysroot)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
project(firmware C)

add_compile_options(-Os -Wall -Wextra -Werror ${MORE_OPTIONS})
add_link_options(${MORE_OPTIONS})

set(example ${AGNSS_SDK}/examples/firmware)
separate_arguments(SOURCES)
list(TRANSFORM SOURCES PREPEND ${example}/)
add_executable(firmware ${SOURCES})
target_compile_definitions(firmware PRIVATE BAUD=115200 FAMILY=agnss_family_casic)
target_link_options(firmware PRIVATE -nostartfiles -Wl,-z,noexecstack,-Map=firmware.map -L${example} -T${example}/${MEMORY})

include(manual.cmake)
