cmake_minimum_required(VERSION 3.25)
project(Handshake CXX)

find_package(EdhocExplorer 0.1 REQUIRED)
add_executable(handshake handshake.cpp)
target_link_libraries(handshake PRIVATE EdhocExplorer::engine)
