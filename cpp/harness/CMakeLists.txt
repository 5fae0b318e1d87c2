add_library(tmgsyn_harness STATIC
  comparison.cpp convergence.cpp copy.cpp outcome.cpp resample.cpp shrink.cpp sketch.cpp
  verification.cpp
  diagnosis/diagnosis.cpp diagnosis/faults.cpp diagnosis/faulty_cell.cpp
  diagnosis/faulty_streams.cpp diagnosis/trace_diagnosis.cpp diagnosis/traits.cpp
  diagnosis/trial.cpp)
add_subdirectory(identify)
target_link_libraries(tmgsyn_harness PUBLIC tmgsyn_engines tmgsyn_identify)
