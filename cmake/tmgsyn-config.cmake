# Gives the targets tmgsyn::tmgsyn and tmgsyn::program, the function tmgsyn_add_port_test, and,
# if it was built with Highway, the target tmgsyn::batch.
include("${CMAKE_CURRENT_LIST_DIR}/tmgsyn-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/tmgsyn-verify.cmake")

find_package(Threads QUIET)
if(Threads_FOUND)
  include("${CMAKE_CURRENT_LIST_DIR}/tmgsyn-batch-targets.cmake" OPTIONAL)
endif()
