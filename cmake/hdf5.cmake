# SONATA and NWB spike files need HDF5. Without it the program builds, and refuses those files.
if(NOT TMGSYN_HDF5)
  return()
endif()

# pkg-config first, since CMake's own FindHDF5 needs a C compiler and takes seconds.
find_package(PkgConfig QUIET)
if(PkgConfig_FOUND AND NOT HDF5_ROOT)
  pkg_search_module(hdf5 QUIET IMPORTED_TARGET GLOBAL hdf5-serial>=1.10.5 hdf5>=1.10.5)
endif()
if(TARGET PkgConfig::hdf5)
  add_library(tmgsyn::hdf5 ALIAS PkgConfig::hdf5)
  return()
endif()

include(CheckLanguage)
check_language(C)
if(CMAKE_C_COMPILER)
  enable_language(C)
  find_package(HDF5 1.10.5 QUIET COMPONENTS C)
endif()
if(HDF5_FOUND AND NOT HDF5_IS_PARALLEL)
  add_library(tmgsyn::hdf5 INTERFACE IMPORTED)
  target_link_libraries(tmgsyn::hdf5 INTERFACE HDF5::HDF5)
else()
  tell_missing("a serial HDF5" "SONATA and NWB files will be refused"
               APT libhdf5-dev BREW hdf5 CONDA hdf5 DNF hdf5-devel)
endif()
