file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(edhoc_ui STATIC ${sources})
set_target_properties(edhoc_ui PROPERTIES AUTOMOC ON)
target_link_libraries(edhoc_ui PUBLIC edhoc_engine Qt6::Widgets Qt6::Svg)
target_precompile_headers(edhoc_ui PRIVATE
    <QAbstractItemView> <QApplication> <QBoxLayout> <QDialog> <QLabel> <QPainter> <QPushButton>
    <bitset> <filesystem> <set> <span>)
