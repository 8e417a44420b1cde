file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(edhoc_engine STATIC ${sources})
target_include_directories(edhoc_engine PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(edhoc_engine
    PUBLIC nlohmann_json::nlohmann_json Threads::Threads
    PRIVATE PkgConfig::Botan PkgConfig::Cbor PkgConfig::Coap PkgConfig::Gmp ZLIB::ZLIB)
target_precompile_headers(edhoc_engine PRIVATE
    <algorithm> <array> <functional> <map> <memory> <mutex> <optional> <set> <span> <stdexcept>
    <string> <variant> <vector>)
