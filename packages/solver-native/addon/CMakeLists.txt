cmake_minimum_required(VERSION 3.15)
project(lotsmith_highs CXX)

if(HIGHS_PREFIX)
  # By path, not find_package: the wheel's CMake files name a folder and a BLAS that it does not ship.
  find_path(HIGHS_INCLUDE Highs.h PATHS "${HIGHS_PREFIX}/include/highs" NO_DEFAULT_PATH)
  find_library(HIGHS_LIBRARY highs PATHS "${HIGHS_PREFIX}/lib" "${HIGHS_PREFIX}/lib64" "${HIGHS_PREFIX}/bin" NO_DEFAULT_PATH)
  if(NOT HIGHS_INCLUDE OR NOT HIGHS_LIBRARY)
    message(FATAL_ERROR "${HIGHS_PREFIX} does not hold include/highs/Highs.h and the highs library")
  endif()
  include_directories(SYSTEM "${HIGHS_INCLUDE}")
  # Linux wheels are built with the old std::string, and our calls must pass the same one.
  file(STRINGS "${HIGHS_LIBRARY}" OLD_STRING_ABI REGEX "^_ZN5Highs14setOptionValueERKSsb$" LIMIT_COUNT 1)
  if(OLD_STRING_ABI)
    add_compile_definitions(_GLIBCXX_USE_CXX11_ABI=0)
  endif()
else()
  find_package(highs CONFIG QUIET)
  if(NOT highs_FOUND)
    message(FATAL_ERROR "HiGHS is not installed")
  endif()
  set(HIGHS_LIBRARY highs::highs)
endif()
find_package(Threads REQUIRED)

add_library(lotsmith_highs SHARED binding.cpp process-exit.cpp solver-thread.cpp ${CMAKE_JS_SRC})
set_target_properties(lotsmith_highs PROPERTIES PREFIX "" SUFFIX ".node" CXX_STANDARD 17 CXX_VISIBILITY_PRESET hidden)
target_include_directories(lotsmith_highs SYSTEM PRIVATE ${CMAKE_JS_INC} "${NODE_ADDON_API}")
target_compile_definitions(lotsmith_highs PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
target_link_libraries(lotsmith_highs PRIVATE ${HIGHS_LIBRARY} Threads::Threads ${CMAKE_JS_LIB} ${CMAKE_DL_LIBS})

if(MSVC)
  execute_process(COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF} /out:${CMAKE_JS_NODELIB_TARGET} ${CMAKE_STATIC_LINKER_FLAGS})
else()
  # The time goes in HiGHS itself, so optimising this glue would only slow the install.
  target_compile_options(lotsmith_highs PRIVATE -O1)
  # A library copied beside the addon is found first.
  set_target_properties(lotsmith_highs PROPERTIES BUILD_RPATH "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>")
endif()
