# What `cmake --install` puts in place, and the Debian package of the programs.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The engine, for find_package(EdhocExplorer).
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/EdhocExplorer)
set(include_folder ${CMAKE_INSTALL_INCLUDEDIR}/edhoc-explorer)
install(TARGETS edhoc_engine EXPORT engine COMPONENT engine INCLUDES DESTINATION ${include_folder})
include(${PROJECT_SOURCE_DIR}/cmake/PublicHeaders.cmake)
install_public_headers(${PROJECT_SOURCE_DIR}/engine ${include_folder}/engine)
install(EXPORT engine NAMESPACE EdhocExplorer:: DESTINATION ${config_folder} COMPONENT engine)
configure_file(EdhocExplorerConfig.cmake.in EdhocExplorerConfig.cmake @ONLY)
write_basic_package_version_file(EdhocExplorerConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/EdhocExplorerConfig.cmake
    ${CMAKE_CURRENT_BINARY_DIR}/EdhocExplorerConfigVersion.cmake
    DESTINATION ${config_folder} COMPONENT engine)

# The programs.
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME programs)
set(share ${CMAKE_INSTALL_DATADIR})
set(docs ${share}/doc/edhoc-explorer)
set(made ${CMAKE_CURRENT_BINARY_DIR}/made)
install(TARGETS edhoc-explorer edhoc-cli)
install(FILES edhoc-explorer.desktop DESTINATION ${share}/applications)
install(FILES edhoc-explorer.mime.xml DESTINATION ${share}/mime/packages RENAME edhoc-explorer.xml)
install(FILES org.edhoc.explorer.metainfo.xml DESTINATION ${share}/metainfo)
foreach(program edhoc-cli edhoc-explorer)
    install(FILES completion.bash DESTINATION ${share}/bash-completion/completions RENAME ${program})
endforeach()
install(FILES ${PROJECT_SOURCE_DIR}/resources/icons/edhoc-explorer.svg
    DESTINATION ${share}/icons/hicolor/scalable/apps)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/resources/examples ${PROJECT_SOURCE_DIR}/resources/lessons
    DESTINATION ${docs}/resources)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${docs})
install(FILES ${PROJECT_SOURCE_DIR}/README.md copyright DESTINATION ${docs})
install(CODE "execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND
    \"${CMAKE_CURRENT_SOURCE_DIR}/derive-files\" \"${CMAKE_RUNTIME_OUTPUT_DIRECTORY}\" \"${made}\")")
install(DIRECTORY ${made}/ DESTINATION ${share})

set(CPACK_GENERATOR DEB)
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};${PROJECT_NAME};programs;/")
set(CPACK_PACKAGE_NAME edhoc-explorer)
set(CPACK_PACKAGE_CONTACT "The EDHOC Explorer developers <edhoc-explorer@lists.invalid>")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "explorer and debugger for the EDHOC key exchange")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Runs EDHOC (RFC 9528) and shows every byte and key. It teaches the protocol,
plays attacks, diagnoses captures of failed handshakes and talks to live peers
over CoAP. It displays secrets and is no production stack.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION net)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are loaded at run time, so no library lists them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, fonts-inter, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
