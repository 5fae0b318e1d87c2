add_library(tmgsyn_spikes STATIC grid.cpp hdf5.cpp netpyne.cpp npy.cpp spike_file.cpp text.cpp)
target_link_libraries(tmgsyn_spikes PUBLIC tmgsyn_text PRIVATE nlohmann_json::nlohmann_json)
include("${PROJECT_SOURCE_DIR}/cmake/hdf5.cmake")
