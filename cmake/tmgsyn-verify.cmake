# tmgsyn_add_port_test(NAME <test> COMMAND <target or program> [<argument>...]
#                      [OPTIONS <argument of tmgsyn verify>...])
#
# Adds a test that holds the port against NEURON. It leaves <test>.html and <test>.xml in the
# current binary folder.
function(tmgsyn_add_port_test)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" NAME "COMMAND;OPTIONS")
  if(NOT arg_NAME OR NOT arg_COMMAND OR arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "tmgsyn_add_port_test takes NAME <test> COMMAND <port>... [OPTIONS ...]")
  endif()
  if(NOT TARGET tmgsyn::program)
    message(FATAL_ERROR "This tmgsyn was installed without its program (TMGSYN_PROGRAM=OFF)")
  endif()
  list(POP_FRONT arg_COMMAND program)
  if(TARGET "${program}")
    set(program "$<TARGET_FILE:${program}>")
  endif()
  # --port is a shell command, so the words reach it as variables, which need no quoting.
  set(variables "")
  set(command "")
  foreach(word IN LISTS program arg_COMMAND)
    list(LENGTH variables index)
    list(APPEND variables "TMGSYN_WORD_${index}=${word}")
    string(APPEND command " \"\$TMGSYN_WORD_${index}\"")
  endforeach()
  add_test(NAME "${arg_NAME}"
           COMMAND tmgsyn::program verify --port "${command}"
                   --html "${arg_NAME}.html" --junit "${arg_NAME}.xml" ${arg_OPTIONS})
  set_tests_properties("${arg_NAME}" PROPERTIES ENVIRONMENT "${variables}")
endfunction()
