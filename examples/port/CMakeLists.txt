cmake_minimum_required(VERSION 3.22)
project(my_port LANGUAGES CXX)
find_package(tmgsyn REQUIRED)

add_executable(my_port port.cpp)
add_executable(my_releases releases.cpp)
target_link_libraries(my_port PRIVATE tmgsyn::tmgsyn)
target_link_libraries(my_releases PRIVATE tmgsyn::tmgsyn)

enable_testing()
tmgsyn_add_port_test(NAME against_neuron COMMAND my_port)
tmgsyn_add_port_test(NAME same_equations COMMAND my_releases OPTIONS --converge)
