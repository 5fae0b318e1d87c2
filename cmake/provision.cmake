# Installs what the project needs, from Debian's packages and PyPI. Run as a script, it takes
#   -D SYSTEM=<list of packages>    and    -D REQUIREMENTS=<file, relative to the checkout>
cmake_minimum_required(VERSION 3.22)
get_filename_component(root "${CMAKE_CURRENT_LIST_DIR}" DIRECTORY)
include("${CMAKE_CURRENT_LIST_DIR}/packages.cmake")

set(program_packages
    make perl libcli11-dev libfmt-dev libhwy-dev libtomlplusplus-dev nlohmann-json3-dev
    libhdf5-dev pkgconf)
set(test_packages
    ccache dpkg-dev file git libboost-test-dev libopenmpi-dev ninja-build openmpi-bin)

set(may_install ON)
if("$ENV{TMGSYN_NO_INSTALL}")
  set(may_install OFF)
endif()
execute_process(COMMAND id -u OUTPUT_VARIABLE user OUTPUT_STRIP_TRAILING_WHITESPACE)

# Shows the command's output only if it fails, and then stops. Our own notices always show.
function(run_quietly)
  execute_process(COMMAND ${ARGV} RESULT_VARIABLE failed OUTPUT_VARIABLE log ERROR_VARIABLE log)
  if(failed)
    message("${log}")
    list(JOIN ARGV " " command)
    message(FATAL_ERROR "This failed (${failed}): ${command}")
  endif()
  string(REGEX MATCHALL "\ntmgsyn: [^\n]*" notices "\n${log}")
  foreach(notice IN LISTS notices)
    string(STRIP "${notice}" notice)
    message("${notice}")
  endforeach()
endfunction()

# What is not installed here may exist elsewhere, so a refusal is not the end: the build decides.
function(install_system_packages)
  find_program(dpkg_query dpkg-query)
  if(NOT dpkg_query)
    return()
  endif()
  execute_process(COMMAND "${dpkg_query}" --show "--showformat=\${db:Status-Status} \${Package}\\n" ${ARGV}
                  OUTPUT_VARIABLE states ERROR_QUIET)
  set(missing "")
  foreach(package IN LISTS ARGV)
    string(FIND "\n${states}" "\ninstalled ${package}\n" found)
    if(found EQUAL -1)
      list(APPEND missing ${package})
    endif()
  endforeach()
  if(NOT missing)
    return()
  endif()

  list(JOIN missing " " names)
  message("Missing system packages: ${names}")
  set(sudo "")
  set(declined OFF)
  if(may_install AND NOT user EQUAL 0)
    set(sudo sudo)
    execute_process(
      COMMAND sh -c [[printf 'Install them with sudo? [y/N] ' >/dev/tty && read -r answer </dev/tty &&
                      printf %s "$answer" | grep -qi '^y']]
      RESULT_VARIABLE declined ERROR_QUIET)
  endif()
  if(declined OR NOT may_install)
    message("Not installing them. To do so: sudo apt-get install ${names}")
    return()
  endif()
  message("Installing them")
  set(apt ${sudo} env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
  execute_process(COMMAND ${apt} update OUTPUT_QUIET)  # one dead source need not stop the rest
  # One name that this release lacks would make apt-get refuse them all.
  set(known "")
  foreach(package IN LISTS missing)
    execute_process(COMMAND env LC_ALL=C apt-cache policy ${package} OUTPUT_VARIABLE policy)
    if(policy MATCHES "Candidate: [0-9]")
      list(APPEND known ${package})
    else()
      message("apt has no ${package}")
    endif()
  endforeach()
  run_quietly(${apt} install -y --no-install-recommends ${known})
endfunction()

# With the first Python that is new enough: a cluster's python3 often is not.
function(make_environment venv)
  foreach(name IN ITEMS python3 python3.13 python3.12 python3.11 python3.10)
    execute_process(COMMAND ${name} -c "import sys; sys.version_info < (3, 10) or print(sys.executable)"
                    OUTPUT_VARIABLE python OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    if(python)
      break()
    endif()
  endforeach()
  if(NOT python)
    install_hint(hint APT python3 BREW python CONDA python DNF python3.12)
    message(FATAL_ERROR " tmgsyn needs Python 3.10 or later on the PATH. Get it with ${hint}.")
  endif()
  if(python MATCHES "^(/usr)?/bin/" AND user EQUAL 0)
    install_system_packages(python3-venv python3-dev)  # NEURON needs a shared libpython
  endif()
  execute_process(COMMAND "${python}" -m venv "${venv}" RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(failed)  # Debian keeps pip in a package of its own.
    run_quietly("${python}" -m venv --without-pip "${venv}")
    unpack_debian_package(python3-pip-whl 0 "${venv}/debian/pip")
    file(GLOB pip "${venv}/debian/pip/usr/share/python-wheels/pip-*.whl")
    if(NOT pip)
      message(FATAL_ERROR " ${python} has no pip to put into ${venv}. Debian's is in python3-venv.")
    endif()
    run_quietly("${venv}/bin/python3" "${pip}/pip" install --no-compile --ignore-installed "${pip}")
  endif()
endfunction()

function(install_python_packages requirements)
  set(venv "${root}/.venv")
  file(SHA256 "${root}/requirements.txt" base)
  file(SHA256 "${root}/${requirements}" own)
  string(SHA256 wanted "${base}${own}")
  if(EXISTS "${venv}/installed-${wanted}" AND EXISTS "${venv}/bin/python3")
    return()
  endif()
  if(NOT may_install)
    message("Not installing ${requirements}. To do so: "
            "python3 -m venv .venv && .venv/bin/pip install -r ${requirements}")
    return()
  endif()
  message("Installing ${requirements} into ${venv}")
  # Making it again, with whichever python3 is first on PATH by now, would mix two Pythons.
  execute_process(COMMAND "${venv}/bin/python3" -m pip --version
                  RESULT_VARIABLE absent OUTPUT_QUIET ERROR_QUIET)
  if(absent)
    make_environment("${venv}")
  endif()
  run_quietly("${venv}/bin/python3" -m pip install --quiet --no-compile -r "${root}/${requirements}")
  # Our scripts write no bytecode, so without this half of each start of NEURON would go to it.
  file(GLOB often "${venv}/lib/python*/site-packages/*")
  list(FILTER often INCLUDE REGEX "/(neuron|numpy|_pytest|pluggy|pygments|h5py|mpmath)$")
  if(often)
    execute_process(COMMAND "${venv}/bin/python3" -m compileall -j 0
                            -x "site-packages/.*/(tests|\\.data)/" ${often} OUTPUT_QUIET ERROR_QUIET)
  endif()
  file(TOUCH "${venv}/installed-${wanted}")
endfunction()

if(SYSTEM)
  install_system_packages(${SYSTEM})
endif()
if(REQUIREMENTS)
  install_python_packages("${REQUIREMENTS}")
endif()
