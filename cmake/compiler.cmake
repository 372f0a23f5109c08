set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# catkin_make sets no build type, and an unoptimised planner is too slow to fly.
if(NOT CMAKE_BUILD_TYPE OR CMAKE_BUILD_TYPE STREQUAL "None")
  set(CMAKE_BUILD_TYPE Release)
endif()

# Without errno and traps, loops with a square root or a choice vectorise. Without contraction, every
# instruction set rounds alike, so that a flight repeats exactly.
add_compile_options(
  "$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wshadow;-fno-math-errno;-fno-trapping-math;-ffp-contract=off>")
add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-fno-semantic-interposition>)
# GCC otherwise spends a tenth of its time on collecting its own garbage.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:--param=ggc-min-heapsize=600000>)
add_link_options(LINKER:--as-needed)
if(RAPTOR_SANITIZE)
  add_compile_options(-fsanitize=${RAPTOR_SANITIZE} -fno-sanitize-recover=all -g1 -O1 -UNDEBUG)
  add_link_options(-fsanitize=${RAPTOR_SANITIZE})
endif()
if(RAPTOR_WERROR)
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Werror>)
endif()

if(RAPTOR_CUDA AND RAPTOR_TOOLS AND NOT RAPTOR_SANITIZE)
  include(CheckLanguage)
  check_language(CUDA)
endif()
if(CMAKE_CUDA_COMPILER)
  if(POLICY CMP0104)
    cmake_policy(SET CMP0104 NEW)  # the compiler's default architecture, unless one is given
  endif()
  enable_language(CUDA)
  if(CMAKE_CUDA_COMPILER_VERSION VERSION_LESS 11)
    set(CMAKE_CUDA_STANDARD 14)
  endif()
endif()
