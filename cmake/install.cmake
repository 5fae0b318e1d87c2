# cmake --install and CPack. The component `program` is the command with its data;
# `library` is what find_package(tmgsyn) needs.
include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/tmgsyn")

install(TARGETS tmgsyn EXPORT tmgsyn-targets ARCHIVE COMPONENT library)
if(TARGET tmgsyn_batch AND TARGET hwy::hwy)
  install(TARGETS tmgsyn_batch EXPORT tmgsyn-batch-targets ARCHIVE COMPONENT library)
  install(EXPORT tmgsyn-batch-targets NAMESPACE tmgsyn:: DESTINATION "${package_dir}" COMPONENT library)
endif()
install(DIRECTORY cpp/include/tmgsyn TYPE INCLUDE COMPONENT library)
write_basic_package_version_file(tmgsyn-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/tmgsyn-config.cmake cmake/tmgsyn-verify.cmake
              "${PROJECT_BINARY_DIR}/tmgsyn-config-version.cmake"
        DESTINATION "${package_dir}" COMPONENT library)

if(TMGSYN_PROGRAM)
  set_target_properties(tmgsyn_program PROPERTIES EXPORT_NAME program)
  install(TARGETS tmgsyn_program EXPORT tmgsyn-targets RUNTIME COMPONENT program)
  install(DIRECTORY mod/ DESTINATION "${data_dir}/mod" COMPONENT program FILES_MATCHING PATTERN *.mod
          PATTERN *.hoc PATTERN x86_64 EXCLUDE)
  install(DIRECTORY tests/scenarios/ DESTINATION "${data_dir}/scenarios" COMPONENT program)
  install(DIRECTORY cpp/report/page/ DESTINATION "${data_dir}/report" COMPONENT program)
  install(DIRECTORY cpp/engines/neuron/ DESTINATION "${data_dir}/neuron" COMPONENT program
          FILES_MATCHING PATTERN *.py PATTERN *.mod PATTERN __pycache__ EXCLUDE
          PATTERN mechanisms.py EXCLUDE PATTERN connections.py EXCLUDE)
  install(FILES python/tmgsyn/mechanisms.py python/tmgsyn/connections.py
          DESTINATION "${data_dir}/neuron" COMPONENT program)
endif()
install(EXPORT tmgsyn-targets NAMESPACE tmgsyn:: DESTINATION "${package_dir}" COMPONENT library)

set(CPACK_GENERATOR TGZ)
set(CPACK_PACKAGE_CONTACT "tmgsyn maintainers")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, make, neuron-dev, python3-neuron")
include(CPack)
