# A project of its own, since it needs clang and other flags. tests/fuzz/run builds and runs it.
cmake_minimum_required(VERSION 3.22)
project(tmgsyn_fuzz LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)

get_filename_component(cpp "${PROJECT_SOURCE_DIR}/../../cpp" ABSOLUTE)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS
     "${cpp}/files/*.cpp" "${cpp}/scenario/*.cpp" "${cpp}/system/messages.cpp")
list(FILTER sources EXCLUDE REGEX "(random_scenario|_writer)\\.cpp$")
add_executable(fuzz readers.cpp ${sources}
               "${cpp}/model/cell.cpp" "${cpp}/model/membrane.cpp" "${cpp}/model/parameters.cpp")
set_target_properties(fuzz PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
target_include_directories(fuzz PRIVATE "${cpp}" "${cpp}/include")
target_compile_definitions(fuzz PRIVATE FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION _GLIBCXX_ASSERTIONS)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(fuzz PRIVATE -O${TMGSYN_FUZZ_LEVEL} -gline-tables-only ${sanitizers})
target_link_options(fuzz PRIVATE ${sanitizers})
target_link_libraries(fuzz PRIVATE
  fmt::fmt nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
