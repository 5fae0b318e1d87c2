# The compiled half of the Python package. Only pip builds it; see pyproject.toml.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter OPTIONAL_COMPONENTS Development.Module)
if(NOT Python_Development.Module_FOUND)  # Debian keeps Python.h in a package of its own.
  set(version ${Python_VERSION_MAJOR}.${Python_VERSION_MINOR})
  set(headers "${TMGSYN_LIBRARIES}/python${version}")
  unpack_debian_package(libpython${version}-dev ${version} "${headers}")
  if(NOT EXISTS "${headers}")
    install_hint(hint APT python3-dev BREW python CONDA python DNF python${version}-devel)
    message(FATAL_ERROR " tmgsyn needs the headers of Python ${version}. Get them with ${hint}.")
  endif()
  set(Python_INCLUDE_DIR "${headers}/usr/include/python${version}")
  include_directories(SYSTEM "${headers}/usr/include")
  find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
endif()
find_package(nanobind CONFIG REQUIRED)

foreach(module IN ITEMS port batch fit)
  nanobind_add_module(_${module} NB_SUPPRESS_WARNINGS ${module}.cpp)
  target_link_libraries(_${module} PRIVATE tmgsyn_harness)
endforeach()
target_link_libraries(_fit PRIVATE tmgsyn_fit_report)
target_compile_options(nanobind-static PRIVATE -w)  # our warnings are for our code
install(TARGETS _port _batch _fit LIBRARY DESTINATION . COMPONENT python)
