#pragma once

#include "ui/share/exhibit.h"

#include <QDialog>

class QComboBox;

namespace edhoc::ui {

class FileCommands;

struct ExportChoice {
    PictureFormat format = PictureFormat::Png;
    Look look;
};

/// Shows what an export will look like in the chosen format, shape and background.
class ExportDialog : public QDialog {
    Q_OBJECT

public:
    /// `choice` is kept up to date, and must outlive the dialog.
    ExportDialog(std::vector<Exhibit> exhibits, ExportChoice& choice, FileCommands& files,
                 QWidget* parent);

private:
    class Preview;

    [[nodiscard]] const Exhibit& exhibit() const;
    void refresh();

    std::vector<Exhibit> exhibits_;
    ExportChoice& choice_;
    QComboBox *which_, *format_, *framing_, *backdrop_;
    Preview* preview_;
};

} // namespace edhoc::ui
