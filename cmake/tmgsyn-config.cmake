# Gives the targets tmgsyn::tmgsyn and tmgsyn::program, and the function tmgsyn_add_port_test.
include("${CMAKE_CURRENT_LIST_DIR}/tmgsyn-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/tmgsyn-verify.cmake")
