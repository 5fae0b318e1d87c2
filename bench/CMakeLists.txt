add_executable(ours ours.cpp)
target_link_libraries(ours PRIVATE tmgsyn::batch)

# The example gets the flags that Brian2 gives its own code. The tests run it too.
add_executable(network ../examples/network/network.cpp)
target_link_libraries(network PRIVATE tmgsyn::batch)
target_compile_options(network PRIVATE -O3 -fno-trapping-math -ffp-contract=fast
                       $<$<STREQUAL:${CMAKE_SYSTEM_PROCESSOR},x86_64>:-march=native>)
if(TMGSYN_TESTS)
  set_target_properties(network PROPERTIES EXCLUDE_FROM_ALL OFF)
endif()
