# What run_nrn.sh does before it runs anything:
#   cmake -D GOAL=program|neuron|coreneuron|tests -P cmake/setup.cmake
# It prints nothing when there is nothing to do.
cmake_minimum_required(VERSION 3.22)
include("${CMAKE_CURRENT_LIST_DIR}/provision.cmake")
set(build "${root}/build")
file(LOCK "${build}/setup.lock")

set(packages ${program_packages})
if(GOAL STREQUAL "tests")
  list(APPEND packages ${test_packages})
  set(want_tests ON)
  set(target all)
else()
  set(want_tests OFF)
  set(target tmgsyn_program)
endif()
install_system_packages(${packages})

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
