find_package(CLI11 2.1 REQUIRED)

add_library(edhoc_options STATIC command_line.cpp protocol_option.cpp scenario_options.cpp)
target_link_libraries(edhoc_options PUBLIC edhoc_engine CLI11::CLI11)
target_compile_definitions(edhoc_options PUBLIC EDHOC_VERSION="${PROJECT_VERSION}")

add_executable(edhoc-cli analyze_command.cpp cli_main.cpp keygen_command.cpp live_commands.cpp
    protocols_command.cpp prove_command.cpp run_command.cpp search_command.cpp serve_command.cpp)
target_link_libraries(edhoc-cli PRIVATE edhoc_options)

add_executable(edhoc-explorer explorer_main.cpp)
target_link_libraries(edhoc-explorer PRIVATE edhoc_options edhoc_ui)
