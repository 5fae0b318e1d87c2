# What run_nrn.sh does before it runs anything:
#   cmake -D GOAL=program|neuron|coreneuron|tests -P cmake/setup.cmake
# It prints nothing when there is nothing to do.
cmake_minimum_required(VERSION 3.22)
include("${CMAKE_CURRENT_LIST_DIR}/provision.cmake")
set(build "${root}/build")
file(LOCK "${build}/setup.lock")

if(GOAL STREQUAL "tests")
  install_system_packages(${program_packages} ${test_packages})
  set(want_tests ON)
  set(target all)
else()
  if(user EQUAL 0)  # anyone else gets the libraries into the build folder
    install_system_packages(${program_packages})
  endif()
  set(want_tests OFF)
  set(target tmgsyn_program)
endif()

# The tests build the Python package too, and with these it finds its C++ compiled already.
find_program(ninja ninja)
find_program(ccache ccache)
if(ninja AND NOT DEFINED ENV{CMAKE_GENERATOR})
  set(ENV{CMAKE_GENERATOR} Ninja)
endif()
if(ccache AND want_tests)
  set(ENV{CMAKE_CXX_COMPILER_LAUNCHER} ccache)
endif()
set(ENV{CCACHE_BASEDIR} "${root}")

set(configured "${build}/configured-with-tests-${want_tests}")
if(NOT EXISTS "${configured}" AND NOT EXISTS "${build}/configured-with-tests-ON")
  message("Building in ${build}; the first time takes a few minutes")
  run_quietly("${CMAKE_COMMAND}" -S "${root}" -B "${build}" -D TMGSYN_TESTS=${want_tests})
  file(TOUCH "${configured}")
endif()
cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
run_quietly("${CMAKE_COMMAND}" --build "${build}" --target ${target} --parallel ${cores})

# The program looks for a NEURON that works. Only if it finds none is one installed.
if(GOAL MATCHES "neuron" AND "$ENV{TMGSYN_PYTHON}" STREQUAL "")
  set(probe "${build}/bin/tmgsyn" library)
  if(GOAL STREQUAL "coreneuron")
    list(APPEND probe --coreneuron)
  endif()
  execute_process(COMMAND ${probe} RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(failed)
    install_python_packages(requirements.txt)
  endif()
endif()
