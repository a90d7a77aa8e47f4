# A user's project: it knows agnss only through find_package.
cmake_minimum_required(VERSION 3.13)
project(consumer CXX)
set(CMAKE_CXX_STANDARD 11)
add_compile_options(-Wall -Wextra -Werror)

find_package(agnss 1.0 REQUIRED)
foreach(kind shared static)
  add_executable(inject_${kind} inject.cpp)
  target_link_libraries(inject_${kind} PRIVATE agnss::${kind})
endforeach()
