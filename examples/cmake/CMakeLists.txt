# A project that uses the library: an installed one, or with -D TMGSYN_URL=... one from git.
cmake_minimum_required(VERSION 3.22)
project(paired_pulse LANGUAGES CXX)

if(TMGSYN_URL)
  include(FetchContent)
  FetchContent_Declare(tmgsyn GIT_REPOSITORY "${TMGSYN_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(tmgsyn)
else()
  find_package(tmgsyn 1.0 REQUIRED)
endif()

add_executable(paired_pulse paired_pulse.cpp)
target_link_libraries(paired_pulse PRIVATE tmgsyn::tmgsyn)
