file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(edhoc_engine STATIC ${sources})
set_target_properties(edhoc_engine PROPERTIES EXPORT_NAME engine)
target_compile_features(edhoc_engine PUBLIC cxx_std_20)
target_include_directories(edhoc_engine PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)

# The bundled definitions become a table of string literals.
set(bundled "")
foreach(name rfc9528 draft-19 draft-15 draft-12 draft-05 draft-00 psk)
    set(file ${PROJECT_SOURCE_DIR}/resources/protocols/${name}.edhoc)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    file(READ ${file} text)
    string(APPEND bundled "{\"${name}\", R\"edhoc(${text})edhoc\"},\n")
endforeach()
file(CONFIGURE OUTPUT generated/bundled_protocols.inc CONTENT "@bundled@" @ONLY)
target_include_directories(edhoc_engine PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

target_link_libraries(edhoc_engine
    PUBLIC nlohmann_json::nlohmann_json Threads::Threads
    PRIVATE PkgConfig::Botan PkgConfig::Cbor PkgConfig::Coap PkgConfig::Gmp ZLIB::ZLIB)
target_precompile_headers(edhoc_engine PRIVATE
    <algorithm> <array> <atomic> <bitset> <charconv> <chrono> <deque> <filesystem> <functional> <map>
    <memory> <mutex> <optional> <set> <span> <stdexcept> <stop_token> <string> <variant> <vector>)
unite_by_folder(edhoc_engine)
# Its table spells categories without their enum, which would shadow types in the other files.
set_source_files_properties(protocol/value.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(EDHOC_FUZZ)
    # Comparisons are not traced: that would slow the tests, which share this build, threefold.
    target_compile_options(edhoc_engine PRIVATE -O1 -fsanitize-coverage=inline-8bit-counters,pc-table)
endif()
