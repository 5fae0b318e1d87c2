# The program. cmake/provision.cmake names Debian's packages for these libraries.
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(Threads REQUIRED)
find_package(tomlplusplus REQUIRED)

# The arithmetic is in model/. Here, more optimisation would mostly slow the first build.
add_compile_options($<$<CONFIG:Release>:-O1>)

file(GLOB_RECURSE harness_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
     system/*.cpp scenario/*.cpp files/*.cpp engines/*.cpp harness/*.cpp report/*.cpp)
add_library(tmgsyn_harness STATIC ${harness_sources})
target_include_directories(tmgsyn_harness PUBLIC .)
target_link_libraries(tmgsyn_harness
  PUBLIC tmgsyn_batch fmt::fmt
  PRIVATE nlohmann_json::nlohmann_json OpenSSL::Crypto Threads::Threads tomlplusplus::tomlplusplus)
include("${PROJECT_SOURCE_DIR}/cmake/hdf5.cmake")

file(GLOB cli_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" cli/*.cpp)
add_executable(tmgsyn_program ${cli_sources})
target_link_libraries(tmgsyn_program PRIVATE tmgsyn_harness CLI11::CLI11)
set_target_properties(tmgsyn_program PROPERTIES
  OUTPUT_NAME tmgsyn RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_BINDIR}")
set_source_files_properties(cli/arguments.cpp PROPERTIES
  COMPILE_OPTIONS -O0 COMPILE_DEFINITIONS TMGSYN_VERSION="${PROJECT_VERSION}")

# The build tree has the layout of an installation, with links for files, so an edited mod file
# or scenario counts at once.
file(RELATIVE_PATH data_from_bin "/${CMAKE_INSTALL_BINDIR}" "/${data_dir}")
set_source_files_properties(system/installation.cpp PROPERTIES
  COMPILE_DEFINITIONS TMGSYN_DATA_FROM_BIN="${data_from_bin}")
function(link_data source name)
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${source}" "${PROJECT_BINARY_DIR}/${data_dir}/${name}" SYMBOLIC)
endfunction()
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/${data_dir}")
link_data(mod mod)
link_data(tests/scenarios scenarios)
link_data(cpp/engines/neuron neuron)
link_data(cpp/report/page report)
link_data(.venv venv)
