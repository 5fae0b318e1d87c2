add_library(tmgsyn STATIC
  cell.cpp closed_forms.cpp continuous.cpp fixed_step.cpp membrane.cpp parameters.cpp
  stream.cpp synapse.cpp)
add_library(tmgsyn::tmgsyn ALIAS tmgsyn)
target_compile_features(tmgsyn PUBLIC cxx_std_20)
target_include_directories(tmgsyn PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
