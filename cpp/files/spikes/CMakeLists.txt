add_library(tmgsyn_spikes STATIC
  grid.cpp hdf5.cpp labels.cpp named.cpp netpyne.cpp npy.cpp reading.cpp sorters.cpp
  spike_file.cpp spike_set.cpp text.cpp trains.cpp)
target_link_libraries(tmgsyn_spikes PUBLIC tmgsyn_text PRIVATE nlohmann_json::nlohmann_json)
if(TARGET tmgsyn::hdf5)
  target_link_libraries(tmgsyn_spikes PRIVATE tmgsyn::hdf5)
  target_compile_definitions(tmgsyn_spikes PRIVATE TMGSYN_HAS_HDF5)
endif()
