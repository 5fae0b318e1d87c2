add_executable(ours ours.cpp)
target_link_libraries(ours PRIVATE tmgsyn::batch)
