add_subdirectory(text)
add_subdirectory(spikes)
add_subdirectory(amplitudes)
add_library(tmgsyn_files STATIC
  scenario_reader.cpp scenario_writer.cpp toml_table.cpp toml_text.cpp
  release_reader.cpp trace_reader.cpp trace_writer.cpp)
target_link_libraries(tmgsyn_files
  PUBLIC tmgsyn_spikes PRIVATE nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
