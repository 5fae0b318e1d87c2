cmake_minimum_required(VERSION 3.22)
project(my_port LANGUAGES CXX)

find_package(nlohmann_json REQUIRED)
add_executable(my_port port.cpp)
target_compile_features(my_port PRIVATE cxx_std_17)
target_link_libraries(my_port PRIVATE nlohmann_json::nlohmann_json)

enable_testing()
find_package(tmgsyn REQUIRED)
tmgsyn_add_port_test(NAME against_neuron COMMAND my_port)
