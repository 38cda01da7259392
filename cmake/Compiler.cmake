# Language level, warnings and sanitizers for every target.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

# Most of a small file's compile time goes into the standard headers, so a target's files are compiled as one unit.
# `./dev lint` reads each file alone, which finds a missing #include.
option(CMAKE_UNITY_BUILD "Compile each target as one unit" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0 CACHE STRING "The most files in a unit, or 0 for no limit")

# -O3 takes longer to compile, and the benchmark shows no gain from it.
string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-missing-field-initializers
  -ffunction-sections -fdata-sections)
# Jobs and packages pass 2 GiB on 32 bits too, and libmspack is built this way.
add_compile_definitions(_FILE_OFFSET_BITS=64)
# The filter starts once a job, so it must load no library that it does not use.
add_link_options(LINKER:--as-needed LINKER:--gc-sections)

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 raises this inside std::string's operator+ (GCC bug 105329).
  add_compile_options(-Wno-restrict)
endif()
if(WINPPD_WERROR)
  add_compile_options(-Werror)
endif()
if(WINPPD_SANITIZE)
  add_compile_options(-fsanitize=${WINPPD_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${WINPPD_SANITIZE})
  if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    add_compile_options("-fsanitize-ignorelist=${CMAKE_CURRENT_LIST_DIR}/sanitizer-ignorelist.txt")
  endif()
endif()
if(WINPPD_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# For code that mostly waits for cupsd or for the floors below it. -O2 would take half as long again to compile.
function(winppd_optimise_less target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()
