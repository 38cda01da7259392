find_package(GTest REQUIRED)
find_library(RAPIDCHECK_LIBRARY rapidcheck REQUIRED)
find_program(PYTEST NAMES pytest-3 pytest REQUIRED)

set(test_environment
  "LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/library-leaks.txt:print_suppressions=0"
  PYTHONDONTWRITEBYTECODE=1
  "WINPPD_BUILD=${PROJECT_BINARY_DIR}")

function(winppd_test name)
  add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}")
endfunction()

function(winppd_unit_test name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE winppd winppd_queue GTest::gmock_main ZLIB::ZLIB "${RAPIDCHECK_LIBRARY}")
  # The tests' own code takes far longer to optimise than to run.
  target_compile_options(${name} PRIVATE -O0)
  winppd_test(${name} ${name})
endfunction()

winppd_unit_test(unit_test
  unit/configuration_test.cpp
  unit/feature_test.cpp
  unit/global_attribute_test.cpp
  unit/include_test.cpp
  unit/inserter_test.cpp
  unit/job_property_test.cpp
  unit/limit_test.cpp
  unit/marker_test.cpp
  unit/option_attribute_test.cpp
  unit/plan_test.cpp
  unit/property_test.cpp
  unit/repair_test.cpp
  unit/selection_test.cpp
  unit/settings_test.cpp
  unit/template_test.cpp)
winppd_unit_test(threads_test unit/threads_test.cpp)
if(LIBPPD_FOUND)
  winppd_unit_test(filter_function_test unit/filter_function_test.cpp)
endif()

add_executable(c_interface_test unit/c_interface_test.c)
target_link_libraries(c_interface_test PRIVATE winppd)
winppd_test(c_interface_test c_interface_test)

# Without libFuzzer, each target replays the inputs that once failed.
foreach(target ppd stream configuration inf cab accounts)
  add_executable(fuzz_${target} fuzz/fuzz_${target}.cpp)
  target_link_libraries(fuzz_${target} PRIVATE winppd_package winppd_parity)
  if(WINPPD_FUZZ)
    target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(fuzz_${target} PRIVATE fuzz/replay.cpp)
    winppd_test(replay_${target} fuzz_${target} tests/fuzz/findings/${target} tests/fixtures/cases)
  endif()
endforeach()

add_library(grow_in_steps OBJECT grow_in_steps.cpp)
if(WINPPD_SANITIZE MATCHES address)
  foreach(program winppd_command winppd-filter winppd-capture)
    target_link_libraries(${program} PRIVATE grow_in_steps)
  endforeach()
endif()

add_library(record_opens MODULE command/record_opens.cpp)
target_link_libraries(record_opens PRIVATE Cups::Cups ${CMAKE_DL_LIBS})
set_target_properties(record_opens PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

winppd_test(command "${PYTEST}" -q tests/command)
# These mostly wait for cupsd, so they run side by side.
foreach(topic accounts backends busy_queue clients cures demo disruptions exact_fix fix pins preview printing queues released samba
    sequences shut_queue vendor_codes windows_drivers wrong_code)
  winppd_test(cupsd_${topic} "${PYTEST}" -q tests/cupsd/test_${topic}.py)
endforeach()
winppd_test(parallel_command "${PYTEST}" -q tests/threads)
# The longest start first, also in a new build folder, where CTest knows no times yet.
set_tests_properties(command cupsd_busy_queue cupsd_clients cupsd_cures cupsd_exact_fix cupsd_fix cupsd_sequences cupsd_preview cupsd_printing cupsd_vendor_codes unit_test PROPERTIES COST 1000)
set_tests_properties(threads_test parallel_command PROPERTIES LABELS threads)
# Neither Python nor a program built against the installed library carries the sanitizers' runtime.
if(NOT WINPPD_SANITIZE)
  winppd_test(installed "${PYTEST}" -q tests/installed)
  winppd_test(conformance "${PYTEST}" -q tests/conformance)
endif()

add_executable(open_loop bench/open_loop.cpp)
target_link_libraries(open_loop PRIVATE winppd_attrs)
add_executable(constraint_loop bench/constraint_loop.cpp)
target_link_libraries(constraint_loop PRIVATE winppd winppd_ppd_library)

foreach(example ../examples/wait_timeout.c ../examples/page_sizes.cpp)
  get_filename_component(name ${example} NAME_WE)
  add_executable(example_${name} ${example})
  target_link_libraries(example_${name} PRIVATE winppd)
endforeach()
