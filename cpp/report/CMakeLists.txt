add_library(tmgsyn_report STATIC
  answer.cpp html.cpp json.cpp junit.cpp plot.cpp progress.cpp svg.cpp terminal.cpp wording.cpp)
target_link_libraries(tmgsyn_report PUBLIC tmgsyn_harness PRIVATE nlohmann_json::nlohmann_json)
add_subdirectory(fit)
add_subdirectory(identify)
