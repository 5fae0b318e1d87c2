add_library(tmgsyn_scenario STATIC random_scenario.cpp scenario.cpp sha256.cpp trains.cpp)
target_link_libraries(tmgsyn_scenario PUBLIC tmgsyn_system)
