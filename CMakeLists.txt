cmake_minimum_required(VERSION 3.25)
project(EdhocExplorer VERSION 0.1.0 LANGUAGES CXX)

option(EDHOC_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)
option(EDHOC_FUZZ "Build the libFuzzer targets; needs clang" OFF)
option(EDHOC_BUILD_TESTS "Build the tests and benchmarks" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra -Wconversion -Wshadow $<$<BOOL:${EDHOC_WARNINGS_AS_ERRORS}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
    # It guesses from signatures alone, and so objects to every look-up by a temporary key.
    add_compile_options(-Wno-dangling-reference)
endif()
# Bounds checks in the standard containers: this program reads what strangers wrote.
add_compile_definitions(_GLIBCXX_ASSERTIONS)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Svg)
find_package(nlohmann_json 3.11 REQUIRED)
pkg_search_module(Botan REQUIRED IMPORTED_TARGET botan-3>=3.7 botan-2>=2.19)
pkg_check_modules(Gmp REQUIRED IMPORTED_TARGET gmpxx)
pkg_check_modules(Coap REQUIRED IMPORTED_TARGET libcoap-3-notls>=4.3.1)
pkg_check_modules(Cbor REQUIRED IMPORTED_TARGET libcbor>=0.8)

include(cmake/FolderUnity.cmake)
add_subdirectory(engine)
add_subdirectory(ui)
add_subdirectory(app)
add_subdirectory(packaging)

if(EDHOC_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
