# SONATA and NWB spike files need HDF5. Without it the program builds, and refuses those files.
option(TMGSYN_HDF5 "Read SONATA and NWB, if HDF5 is installed" ON)

# pkg-config, since CMake's own FindHDF5 needs a C compiler enabled and takes seconds.
if(TMGSYN_HDF5)
  find_package(PkgConfig QUIET)
  if(PkgConfig_FOUND)
    pkg_search_module(hdf5 QUIET IMPORTED_TARGET hdf5-serial>=1.10.5 hdf5>=1.10.5)
  endif()
endif()
if(TARGET PkgConfig::hdf5)
  target_link_libraries(tmgsyn_spikes PRIVATE PkgConfig::hdf5)
  target_compile_definitions(tmgsyn_spikes PRIVATE TMGSYN_HAS_HDF5)
else()
  message(STATUS "Without HDF5: SONATA and NWB files will be refused")
endif()
