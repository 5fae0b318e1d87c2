cmake_minimum_required(VERSION 3.22)
project(tmgsyn VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "The Tsodyks-Markram synapse for NEURON and C++")

option(TMGSYN_PROGRAM "Build the tmgsyn program, not just the library" ${PROJECT_IS_TOP_LEVEL})
option(TMGSYN_TESTS "Build the tests" ${TMGSYN_PROGRAM})
option(TMGSYN_INSTALL "Add the install and packaging rules" ${PROJECT_IS_TOP_LEVEL})
option(TMGSYN_HDF5 "Read SONATA and NWB, if HDF5 is installed" ON)
option(TMGSYN_HIGHWAY "Build the batch path, if Highway can be had" ON)
option(TMGSYN_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")  # as fast, built sooner
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Parsing headers is most of the build, so sources are compiled several at a time.
if(PROJECT_IS_TOP_LEVEL AND NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 12)
endif()
include(GNUInstallDirs)
set(data_dir "${CMAKE_INSTALL_DATADIR}/tmgsyn")

# NEURON's mechanisms round after every operation, so the compiler must not fuse or regroup any.
add_compile_options(-fno-fast-math -ffp-contract=off
                    -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                    $<$<BOOL:${TMGSYN_WERROR}>:-Werror>)

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 11)
  message(FATAL_ERROR "tmgsyn needs GCC 11 or later, and ${CMAKE_CXX_COMPILER} is "
                      "${CMAKE_CXX_COMPILER_VERSION}. Name another in CXX, and empty the build folder.")
endif()
if(TMGSYN_PROGRAM)
  include(cmake/libraries.cmake)
  include(cmake/hdf5.cmake)
elseif(TMGSYN_HIGHWAY)
  find_package(hwy 1.0 QUIET)  # the library alone downloads nothing
endif()

add_subdirectory(cpp/model)
add_subdirectory(cpp/fit)
if(TMGSYN_PROGRAM)
  add_subdirectory(cpp)
  add_subdirectory(bench EXCLUDE_FROM_ALL)
endif()
if(SKBUILD)
  add_subdirectory(python)
endif()
if(TMGSYN_INSTALL)
  include(cmake/install.cmake)
endif()
if(TMGSYN_PROGRAM AND TMGSYN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
