add_library(tmgsyn_engines STATIC
  batch_engine.cpp command_engine.cpp engine.cpp jumps.cpp mechanism.cpp port_engine.cpp
  recording.cpp
  neuron/neuron_engine.cpp neuron/neuron_session.cpp neuron/probe.cpp)
target_link_libraries(tmgsyn_engines
  PUBLIC tmgsyn_batch tmgsyn_files PRIVATE nlohmann_json::nlohmann_json)
