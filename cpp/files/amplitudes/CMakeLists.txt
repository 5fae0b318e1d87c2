add_library(tmgsyn_amplitudes STATIC amplitude_file.cpp layout.cpp titles.cpp)
target_link_libraries(tmgsyn_amplitudes PUBLIC tmgsyn_text)
