add_library(tmgsyn_fit_report STATIC
  findings.cpp fit_html.cpp fit_json.cpp fit_settings.cpp fit_text.cpp)
target_link_libraries(tmgsyn_fit_report
  PUBLIC tmgsyn_amplitudes tmgsyn_report PRIVATE nlohmann_json::nlohmann_json)
