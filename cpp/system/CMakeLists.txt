add_library(tmgsyn_system STATIC
  cleanup.cpp installation.cpp messages.cpp output_file.cpp process.cpp)
target_include_directories(tmgsyn_system PUBLIC "${PROJECT_SOURCE_DIR}/cpp")
target_link_libraries(tmgsyn_system PUBLIC tmgsyn fmt::fmt Threads::Threads)
file(RELATIVE_PATH data_from_bin "/${CMAKE_INSTALL_BINDIR}" "/${data_dir}")
target_compile_definitions(tmgsyn_system PRIVATE TMGSYN_DATA_FROM_BIN="${data_from_bin}")
