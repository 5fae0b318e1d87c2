add_library(tmgsyn STATIC
  cell.cpp closed_forms.cpp continuous.cpp fixed_step.cpp membrane.cpp parameters.cpp
  stream.cpp synapse.cpp)
add_library(tmgsyn::tmgsyn ALIAS tmgsyn)
target_compile_features(tmgsyn PUBLIC cxx_std_20)
target_include_directories(tmgsyn PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")

# The tuned path needs Highway. Without it there is no such library, and a program that refuses it.
if(NOT TARGET hwy::hwy AND NOT TMGSYN_PROGRAM)
  message(STATUS "No Highway, so no tmgsyn::batch")
  return()
endif()
find_package(Threads REQUIRED)
add_library(tmgsyn_batch STATIC
  batch/arguments.cpp batch/bank.cpp batch/batch.cpp batch/conductances.cpp batch/queue.cpp
  batch/releases.cpp)
add_library(tmgsyn::batch ALIAS tmgsyn_batch)
set_target_properties(tmgsyn_batch PROPERTIES EXPORT_NAME batch)
if(NOT PROJECT_IS_TOP_LEVEL AND NOT TMGSYN_INSTALL)
  set_target_properties(tmgsyn_batch PROPERTIES EXCLUDE_FROM_ALL ON)  # built if it is linked
endif()
target_include_directories(tmgsyn_batch PRIVATE .)
target_link_libraries(tmgsyn_batch PUBLIC tmgsyn PRIVATE Threads::Threads)
if(NOT TARGET hwy::hwy)
  target_sources(tmgsyn_batch PRIVATE batch/no_kernels.cpp)
  return()
endif()
target_sources(tmgsyn_batch PRIVATE batch/kernels.cpp)
target_include_directories(tmgsyn_batch SYSTEM PRIVATE
  "$<TARGET_PROPERTY:hwy::hwy,INTERFACE_INCLUDE_DIRECTORIES>")
# -O3 unrolls the loops over vectors, which keeps them in registers.
set_source_files_properties(batch/kernels.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CONFIG:Release>:-O3> SKIP_UNITY_BUILD_INCLUSION ON)
