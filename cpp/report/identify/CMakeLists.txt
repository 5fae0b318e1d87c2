add_library(tmgsyn_identify_report STATIC
  advice.cpp identity_html.cpp identity_json.cpp identity_text.cpp)
target_link_libraries(tmgsyn_identify_report
  PUBLIC tmgsyn_report PRIVATE nlohmann_json::nlohmann_json)
