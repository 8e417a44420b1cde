file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(edhoc_ui STATIC ${sources})
set_target_properties(edhoc_ui PROPERTIES AUTOMOC ON)
target_link_libraries(edhoc_ui PUBLIC edhoc_engine Qt6::Widgets Qt6::Svg)
target_precompile_headers(edhoc_ui PRIVATE
    <QAbstractItemView> <QApplication> <QBoxLayout> <QDialog> <QLabel> <QPainter> <QPushButton>
    <bitset> <filesystem> <set> <span>)
unite_by_folder(edhoc_ui)

set(folder ${PROJECT_SOURCE_DIR}/resources)
file(GLOB resources CONFIGURE_DEPENDS ${folder}/glossary.txt ${folder}/icons/* ${folder}/lessons/*)
qt_add_resources(edhoc_ui resources PREFIX / BASE ${folder} FILES ${resources})
