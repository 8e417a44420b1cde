#pragma once

#include "ui/share/export_dialog.h"

namespace edhoc::ui {

/// Copy, Export and Present, the same for every figure and table. A copy looks like the last
/// export.
class Sharing {
public:
    /// Makes the exhibits as things stand; none while there is nothing to show.
    using Supply = std::function<std::vector<Exhibit>()>;

    Sharing(FileCommands& files, QWidget& window) : files_(files), window_(window) {}

    void copy(const Exhibit& exhibit) const;
    void chooseAndExport(std::vector<Exhibit> exhibits, QWidget* parent = nullptr);

    /// For a context menu. Of several exhibits, Copy asks which.
    QList<QAction*> actionsFor(const Supply& supply, QObject* owner);
    /// The same as a row of buttons, with keys that work all over the dialog.
    QWidget* buttonsFor(const Supply& supply, QWidget& dialog);

private:
    void chooseAndCopy(const std::vector<Exhibit>& exhibits, QWidget* parent) const;

    FileCommands& files_;
    QWidget& window_;
    ExportChoice choice_;
};

} // namespace edhoc::ui
