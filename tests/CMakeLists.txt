find_package(Boost 1.74 CONFIG QUIET COMPONENTS unit_test_framework)
if(NOT Boost_FOUND)
  install_hint(hint APT libboost-test-dev BREW boost CONDA libboost-devel DNF boost-devel)
  message(FATAL_ERROR " The tests need Boost.Test. Get it with ${hint}, or pass -D TMGSYN_TESTS=OFF.")
endif()

# One Boost.Test program; its suites mirror cpp/.
file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
     *_test.cpp model/oracle.cpp)
add_executable(unit_tests main.cpp ${unit_sources})
target_include_directories(unit_tests PRIVATE .)
target_link_libraries(unit_tests PRIVATE tmgsyn_report Boost::unit_test_framework)
target_compile_options(unit_tests PRIVATE -O1 -Wno-error)
set_target_properties(unit_tests PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_BINDIR}")
foreach(suite IN ITEMS model files harness)
  add_test(NAME unit.${suite} COMMAND unit_tests --run_test=${suite}_* --report_level=short)
  set_tests_properties(unit.${suite} PROPERTIES LABELS "unit;quick")
endforeach()
add_test(NAME unit.fit COMMAND unit_tests --run_test=fit_* --run_test=!fit_coverage --report_level=short)
set_tests_properties(unit.fit PROPERTIES LABELS unit)
add_test(NAME fit.coverage COMMAND unit_tests --run_test=fit_coverage --report_level=short)  # too slow for ASan

add_executable(faulty_port harness/faulty_port.cpp)
target_link_libraries(faulty_port PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
target_compile_options(faulty_port PRIVATE -O1 -Wno-error)

# What users run, as they run it: one pytest file each, with real NEURON.
add_test(NAME python_environment
         COMMAND "${CMAKE_COMMAND}" -D REQUIREMENTS=tests/requirements.txt
                 -P "${PROJECT_SOURCE_DIR}/cmake/provision.cmake")
set_tests_properties(python_environment PROPERTIES FIXTURES_SETUP python)

file(GLOB scenarios CONFIGURE_DEPENDS scenarios/*.toml scenarios/copies/*.toml scenarios/more/*.toml scenarios/net/*.toml)
foreach(scenario IN LISTS scenarios)
  get_filename_component(name "${scenario}" NAME_WLE)
  add_test(NAME scenario.${name} COMMAND unit_tests --run_test=standard_suite/${name})
  set_tests_properties(scenario.${name} PROPERTIES FIXTURES_REQUIRED python LABELS quick)
endforeach()
add_test(NAME scenarios_on_other_mechanisms COMMAND unit_tests --run_test=on_tmgsyn_*)
set_tests_properties(scenarios_on_other_mechanisms PROPERTIES FIXTURES_REQUIRED python)

# `./run_nrn.sh test quick` has to stay under a minute.
set(quick cli.commands files.scenario_files files.spike_text files.traces project.layout)
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */test_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "(.*)/test_(.*)\\.py" "\\1.\\2" name "${script}")
  add_test(NAME ${name}
           COMMAND "${PROJECT_SOURCE_DIR}/.venv/bin/python3" -B -m pytest -q -p no:cacheprovider ${script}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES
    FIXTURES_REQUIRED python TIMEOUT 1200 ENVIRONMENT "TMGSYN_BUILD=${PROJECT_BINARY_DIR}")
  if(name IN_LIST quick)
    set_tests_properties(${name} PROPERTIES LABELS quick)
  endif()
endforeach()
