add_library(tmgsyn_identify STATIC
  bench.cpp departures.cpp identify.cpp least_squares.cpp pool.cpp roles.cpp twin.cpp waveform.cpp)
target_link_libraries(tmgsyn_identify PUBLIC tmgsyn_engines)
