add_executable(tmgsyn_program
  flags.cpp inputs.cpp main.cpp report_files.cpp
  compare.cpp
  fit.cpp
  identify.cpp
  library.cpp
  run_model.cpp
  simulate.cpp
  verify/saved_cases.cpp verify/selection.cpp verify/verify.cpp)
target_link_libraries(tmgsyn_program
  PRIVATE tmgsyn_fit_report tmgsyn_identify_report tmgsyn_report CLI11::CLI11)
set_target_properties(tmgsyn_program PROPERTIES
  OUTPUT_NAME tmgsyn RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_BINDIR}")
set_source_files_properties(flags.cpp PROPERTIES
  COMPILE_OPTIONS -O0 COMPILE_DEFINITIONS TMGSYN_VERSION="${PROJECT_VERSION}")
