# The compiled half of the Python package. Only pip builds it; see pyproject.toml.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_port NB_SUPPRESS_WARNINGS port.cpp)
target_link_libraries(_port PRIVATE tmgsyn_harness)
target_compile_options(nanobind-static PRIVATE -w)  # our warnings are for our code
install(TARGETS _port LIBRARY DESTINATION . COMPONENT python)
