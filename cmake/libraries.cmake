# The program's libraries. Each comes from the system if it is there. If not, its headers are enough,
# and they go into the build folder: from Debian's package, or else from a pinned release.
include("${CMAKE_CURRENT_LIST_DIR}/packages.cmake")
option(TMGSYN_SYSTEM_LIBRARIES "Use the installed fmt, CLI11, toml++, JSON and Highway" ON)
set(TMGSYN_LIBRARIES "${PROJECT_BINARY_DIR}/libraries" CACHE PATH "Where the others are unpacked")

# Makes the folder from the archive, if that has this digest.
function(unpack_release archive sha256 folder)
  if(EXISTS "${folder}" OR NOT EXISTS "${archive}")
    return()
  endif()
  file(SHA256 "${archive}" found)
  if(found STREQUAL sha256)
    file(ARCHIVE_EXTRACT INPUT "${archive}" DESTINATION "${folder}.partial")
    file(RENAME "${folder}.partial" "${folder}")
  else()
    message("tmgsyn: not using ${archive}, since its SHA-256 is not ${sha256}")
  endif()
endfunction()

# Defines the target <name>::<name>. WITHOUT makes the library optional, and says what is lost.
function(provide_library name version header)
  cmake_parse_arguments(PARSE_ARGV 3 arg "" "URL;SHA256;DEFINE;WITHOUT;APT" "")
  if(TMGSYN_SYSTEM_LIBRARIES)
    find_package(${name} ${version} QUIET)
  endif()
  if(TARGET ${name}::${name})
    return()
  endif()

  set(folder "${TMGSYN_LIBRARIES}/${name}")
  get_filename_component(archive "${arg_URL}" NAME)
  set(archive "${TMGSYN_LIBRARIES}/${archive}")
  unpack_release("${archive}" ${arg_SHA256} "${folder}")
  if(NOT "$ENV{TMGSYN_NO_INSTALL}")
    unpack_debian_package(${arg_APT} ${version} "${folder}")
    if(NOT EXISTS "${folder}")
      file(DOWNLOAD "${arg_URL}" "${archive}.partial" STATUS status INACTIVITY_TIMEOUT 30)
      if(status MATCHES "^0;")
        file(RENAME "${archive}.partial" "${archive}")
        unpack_release("${archive}" ${arg_SHA256} "${folder}")
      endif()
    endif()
  endif()

  file(GLOB found "${folder}/*/include/${header}" "${folder}/*/${header}")
  if(found MATCHES "^([^;]*)/[^/;]+/[^/;]+$")
    message(STATUS "Using the headers of ${name} in ${CMAKE_MATCH_1}")
    add_library(${name}::${name} INTERFACE IMPORTED)
    target_include_directories(${name}::${name} INTERFACE "${CMAKE_MATCH_1}")
    target_compile_definitions(${name}::${name} INTERFACE ${arg_DEFINE})
  elseif(arg_WITHOUT)
    tell_missing("${name} ${version}" "${arg_WITHOUT}" APT ${arg_APT} ${arg_UNPARSED_ARGUMENTS})
  else()
    install_hint(hint APT ${arg_APT} ${arg_UNPARSED_ARGUMENTS})
    message(FATAL_ERROR " tmgsyn needs ${name} ${version} or later, and could not download it.\n"
                        " Get it with ${hint},\n or put ${arg_URL}\n into ${TMGSYN_LIBRARIES}")
  endif()
endfunction()

provide_library(fmt 9 fmt/format.h DEFINE FMT_HEADER_ONLY
  APT libfmt-dev BREW fmt CONDA fmt DNF fmt-devel
  URL https://github.com/fmtlib/fmt/archive/refs/tags/11.2.0.tar.gz
  SHA256 bc23066d87ab3168f27cef3e97d545fa63314f5c79df5ea444d41d56f962c6af)
provide_library(nlohmann_json 3.11 nlohmann/json.hpp
  APT nlohmann-json3-dev BREW nlohmann-json CONDA nlohmann_json DNF json-devel
  URL https://github.com/nlohmann/json/releases/download/v3.11.3/json.tar.xz
  SHA256 d6c65aca6b1ed68e7a182f4757257b107ae403032760ed6ef121c9d55e81757d)
provide_library(CLI11 2.1 CLI/CLI.hpp
  APT libcli11-dev BREW cli11 CONDA cli11 DNF cli11-devel
  URL https://github.com/CLIUtils/CLI11/archive/refs/tags/v2.4.2.tar.gz
  SHA256 f2d893a65c3b1324c50d4e682c0cdc021dd0477ae2c048544f39eed6654b699a)
provide_library(tomlplusplus 3.3 toml++/toml.h
  APT libtomlplusplus-dev BREW tomlplusplus CONDA tomlplusplus DNF tomlplusplus-devel
  URL https://github.com/marzer/tomlplusplus/archive/refs/tags/v3.4.0.tar.gz
  SHA256 8517f65938a4faae9ccf8ebb36631a38c1cadfb5efa85d9a72e15b9e97d25155)
if(TMGSYN_HIGHWAY)
  provide_library(hwy 1.0 hwy/highway.h WITHOUT "the batch path will be refused"
    APT libhwy-dev BREW highway CONDA libhwy DNF highway-devel
    URL https://github.com/google/highway/archive/refs/tags/1.2.0.tar.gz
    SHA256 7e0be78b8318e8bdbf6fa545d2ecb4c90f947df03f7aadc42c1967f019e63343)
endif()
find_package(Threads REQUIRED)
