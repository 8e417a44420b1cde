find_package(Qt6 6.4 REQUIRED COMPONENTS Test)
find_package(rapidcheck REQUIRED)
find_package(benchmark REQUIRED)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(CMAKE_AUTOMOC ON)
set(CMAKE_UNITY_BUILD OFF)
# The time goes into compiling test code, not into running it.
add_compile_options(-O0)
# The programs share a library's precompiled header, and Qt 6.8's QTRY macros narrow an integer.
add_compile_options(-fPIC $<$<VERSION_GREATER_EQUAL:${Qt6_VERSION},6.8>:-Wno-conversion>)

set(EDHOC_REFERENCE_DIR ${PROJECT_SOURCE_DIR}/../shared/reference CACHE PATH
    "The IETF's traces and other stacks' handshakes; tests that need them skip without")

add_library(test_support STATIC support/support.cpp support/parties.cpp support/edits.cpp)
target_link_libraries(test_support PUBLIC edhoc_engine Qt6::Test Qt6::Widgets)
target_compile_definitions(test_support PUBLIC
    SOURCE_DIR="${PROJECT_SOURCE_DIR}" REFERENCE_DIR="${EDHOC_REFERENCE_DIR}"
    BINARY_DIR="${PROJECT_BINARY_DIR}/bin" VENV_DIR="${PROJECT_SOURCE_DIR}/build/venv")
target_precompile_headers(test_support PRIVATE support/support.h <QJsonDocument> <QTemporaryDir>)

if(EDHOC_FUZZ)
    set(fewer_cases " max_success=25")
endif()

# Under the sanitizers these take minutes, and the engine's other tests go through the same code.
set(unsanitized tst_search tst_reductions tst_prover)
add_custom_target(sanitized_tests)

function(edhoc_test_program name source)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE test_support ${ARGN})
    target_precompile_headers(${name} REUSE_FROM test_support)
endfunction()

function(edhoc_test source)
    cmake_path(GET source STEM name)
    edhoc_test_program(${name} ${source} ${ARGN})
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES
        ENVIRONMENT "QT_QPA_PLATFORM=offscreen;RC_PARAMS=seed=9528${fewer_cases}" TIMEOUT 600)
    if(source MATCHES "/engine/" AND NOT name IN_LIST unsanitized)
        add_dependencies(sanitized_tests ${name})
        set_tests_properties(${name} PROPERTIES LABELS sanitized)
    endif()
endfunction()

file(GLOB engine_tests CONFIGURE_DEPENDS engine/tst_*.cpp)
foreach(source ${engine_tests})
    edhoc_test(${source} rapidcheck)
endforeach()

# What needs Botan 3 is not built without it, so that no test has to skip.
file(GLOB botan3_tests CONFIGURE_DEPENDS botan3/tst_*.cpp)
set(thread_sanitized tst_threads tst_live)
if(Botan_VERSION VERSION_GREATER_EQUAL 3)
    # These two take in every suite that the build has.
    list(APPEND thread_sanitized tst_traces tst_keys)
    foreach(source ${botan3_tests})
        edhoc_test(${source} rapidcheck)
        cmake_path(GET source STEM name)
        add_dependencies(${name} edhoc-cli)
        set_tests_properties(${name} PROPERTIES LABELS botan3)
        list(APPEND thread_sanitized ${name})
    endforeach()
endif()
add_custom_target(tsan_tests DEPENDS ${thread_sanitized})
set_property(TEST ${thread_sanitized} APPEND PROPERTY LABELS tsan)

# It has a search of its own.
target_compile_options(tst_reductions PRIVATE -O2)
set_target_properties(tst_reductions PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)

add_library(fuzz_targets STATIC fuzz/targets.cpp)
target_link_libraries(fuzz_targets PUBLIC edhoc_engine)
target_link_libraries(tst_fuzzed PRIVATE fuzz_targets)
add_library(fuzzer_main OBJECT fuzz/fuzzer.cpp)
target_link_libraries(fuzzer_main PUBLIC fuzz_targets)
target_compile_definitions(fuzzer_main PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")
set_target_properties(fuzz_targets fuzzer_main PROPERTIES AUTOMOC OFF)
if(EDHOC_FUZZ)
    add_executable(fuzzer)
    target_link_libraries(fuzzer PRIVATE fuzzer_main -fsanitize=fuzzer)
    set_target_properties(fuzzer PROPERTIES AUTOMOC OFF)
endif()

file(GLOB ui_tests CONFIGURE_DEPENDS ui/tst_*.cpp)
foreach(source ${ui_tests})
    edhoc_test(${source} edhoc_ui)
endforeach()

edhoc_test(app/tst_programs.cpp)
add_dependencies(tst_programs edhoc-cli edhoc-explorer)

edhoc_test(interop/tst_aiocoap.cpp)
add_dependencies(tst_aiocoap edhoc-cli)

add_dependencies(tst_prover edhoc-cli)
find_program(PROVERIF proverif)
edhoc_test_program(tst_proofs prover/tst_proofs.cpp)
if(PROVERIF)
    add_test(NAME tst_proofs COMMAND tst_proofs)
    cmake_path(GET PROVERIF PARENT_PATH proverif_folder)
    set_tests_properties(tst_proofs PROPERTIES TIMEOUT 3600)
endif()
set_source_files_properties(prover/tst_proofs.cpp PROPERTIES
    COMPILE_DEFINITIONS PROVERIF_FOLDER="${proverif_folder}")

add_test(NAME use_as_library COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}
    -DBUILD=${PROJECT_BINARY_DIR} -P ${CMAKE_CURRENT_SOURCE_DIR}/app/use_as_library.cmake)
# Only so that the linter has commands for these. It spends its time on Qt's headers, so it gets the
# tests in a few large units, each with another name for main().
file(GLOB all_tests CONFIGURE_DEPENDS */tst_*.cpp)
add_library(tests_as_one OBJECT EXCLUDE_FROM_ALL ${all_tests})
target_link_libraries(tests_as_one PRIVATE test_support edhoc_ui rapidcheck)
set_target_properties(tests_as_one PROPERTIES
    AUTOMOC OFF UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12 UNITY_BUILD_UNIQUE_ID main)
# Without Botan 3 nothing else runs moc on these.
add_library(botan3_sources OBJECT EXCLUDE_FROM_ALL ${botan3_tests})
target_link_libraries(botan3_sources PRIVATE Qt6::Test)
add_library(example OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/docs/example/handshake.cpp)
target_link_libraries(example PRIVATE edhoc_engine)

add_custom_target(benchmarks)
file(GLOB benchmarks CONFIGURE_DEPENDS benchmarks/bench_*.cpp)
foreach(source ${benchmarks})
    cmake_path(GET source STEM name)
    add_executable(${name} EXCLUDE_FROM_ALL ${source})
    add_dependencies(benchmarks ${name})
    target_link_libraries(${name} PRIVATE edhoc_engine benchmark::benchmark)
    target_compile_definitions(${name} PRIVATE BINARY_DIR="${PROJECT_BINARY_DIR}/bin")
    set_target_properties(${name} PROPERTIES AUTOMOC OFF)
    # Or the linker might prefer their unoptimised copies of the engine's templates.
    target_compile_options(${name} PRIVATE -O2)
endforeach()
target_link_libraries(bench_window PRIVATE edhoc_ui)
target_link_libraries(bench_handshake PRIVATE PkgConfig::Botan)
