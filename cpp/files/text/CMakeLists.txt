add_library(tmgsyn_text STATIC
  columns.cpp dialect.cpp encoding.cpp preamble.cpp read_options.cpp table.cpp text_file.cpp
  tokens.cpp)
target_link_libraries(tmgsyn_text PUBLIC tmgsyn_scenario)
if(APPLE)
  target_link_libraries(tmgsyn_text PRIVATE iconv)
endif()
