# The compiled half of the Python package. Only pip builds it; see pyproject.toml.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

foreach(module IN ITEMS port batch fit)
  nanobind_add_module(_${module} NB_SUPPRESS_WARNINGS ${module}.cpp)
  target_link_libraries(_${module} PRIVATE tmgsyn_harness)
endforeach()
target_link_libraries(_fit PRIVATE tmgsyn_fit_report)
target_compile_options(nanobind-static PRIVATE -w)  # our warnings are for our code
install(TARGETS _port _batch _fit LIBRARY DESTINATION . COMPONENT python)
