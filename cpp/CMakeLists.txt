# The program, a folder for each stage. A folder uses only those above it in this list.

# The arithmetic is in model/. Here, more optimisation would mostly slow the first build.
add_compile_options($<$<CONFIG:Release>:-O1>)

add_subdirectory(system)
add_subdirectory(scenario)
add_subdirectory(files)
add_subdirectory(engines)
add_subdirectory(harness)
add_subdirectory(report)
add_subdirectory(cli)

# The build tree has the layout of an installation, with links for files, so an edited mod file
# or scenario counts at once.
function(link_data source name)
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${source}" "${PROJECT_BINARY_DIR}/${data_dir}/${name}" SYMBOLIC)
endfunction()
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/${data_dir}")
link_data(mod mod)
link_data(tests/scenarios scenarios)
link_data(cpp/engines/neuron neuron)
link_data(cpp/report/page report)
link_data(.venv venv)
