#include "ui/share/export_dialog.h"

#include "ui/controls/widgets.h"
#include "ui/strings.h"
#include "ui/window/file_commands.h"

#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QPainter>
#include <QPushButton>

namespace edhoc::ui {

class ExportDialog::Preview : public QWidget {
public:
    void setImage(QImage image) {
        image_ = std::move(image);
        update();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        const QSize room = (size() - QSize(2, 2)) * devicePixelRatioF();
        QImage shown = image_.scaled(image_.size().boundedTo(room), Qt::KeepAspectRatio,
                                     Qt::SmoothTransformation);
        shown.setDevicePixelRatio(devicePixelRatioF());
        QRect frame({}, shown.deviceIndependentSize().toSize());
        frame.moveCenter(rect().center());
        QPainter painter(this);
        painter.fillRect(frame.adjusted(-1, -1, 1, 1), theme().faint);
        painter.drawImage(frame.topLeft(), shown);
    }

private:
    QImage image_;
};

ExportDialog::ExportDialog(std::vector<Exhibit> exhibits, ExportChoice& choice, FileCommands& files,
                           QWidget* parent)
    : QDialog(parent), exhibits_(std::move(exhibits)), choice_(choice), which_(new QComboBox),
      format_(new QComboBox), framing_(new QComboBox), backdrop_(new QComboBox),
      preview_(new Preview) {
    setObjectName("exportDialog");
    setWindowTitle(tr("Export a picture"));
    setAttribute(Qt::WA_DeleteOnClose);
    resize(fitted({860, 460}, parent));

    auto* side = new QVBoxLayout;
    side->setSpacing(4);
    const auto addChoice = [&](QComboBox* box, const char* name, const QString& title,
                               const QStringList& entries, int current) {
        box->setParent(this);
        box->setObjectName(name);
        box->setAccessibleName(title);
        box->addItems(entries);
        box->setCurrentIndex(current);
        box->setMinimumWidth(scaled(190));
        box->setVisible(entries.size() > 1);
        if (entries.size() > 1) {
            side->addWidget(heading(title));
            side->addWidget(box);
            side->addSpacing(8);
        }
        connect(box, &QComboBox::currentIndexChanged, this, &ExportDialog::refresh);
    };
    QStringList titles;
    for (const Exhibit& each : exhibits_)
        titles << each.title;
    addChoice(which_, "exportWhich", tr("Figure"), titles, 0);
    addChoice(format_, "exportFormat", tr("Format"),
              {tr("PNG, in pixels"), tr("SVG, sharp at any size"), tr("PDF, for LaTeX and print")},
              static_cast<int>(choice.format));
    addChoice(framing_, "exportShape", tr("Shape"), {tr("As drawn"), tr("Wide: a 16:9 slide")},
              static_cast<int>(choice.look.framing));
    addChoice(backdrop_, "exportBackground", tr("Background"), {tr("Light"), tr("As the window")},
              static_cast<int>(choice.look.backdrop));
    side->addStretch();
    const auto addButton = [&](const char* name, const QString& text,
                               const std::function<bool()>& done) {
        auto* button = new QPushButton(text);
        button->setObjectName(name);
        side->addWidget(button);
        connect(button, &QPushButton::clicked, this, [this, done] {
            if (done())
                accept();
        });
        return button;
    };
    QPushButton* save = addButton("exportSave", tr("&Save…"), [this, &files] {
        const QString ending = qs(nameOf(choice_.format));
        return files.chooseAndWrite(
            exhibit().name + '.' + ending, tr("%1 pictures (*.%2)").arg(ending.toUpper(), ending),
            [this](const QString& file) {
                return ui::render(exhibit(), formatOf(file), choice_.look).toStdString();
            },
            FileAccess::Default);
    });
    addButton("exportCopy", tr("&Copy"), [this] {
        QApplication::clipboard()->setMimeData(clipboardData(exhibit(), choice_.look));
        return true;
    });
    addButton("exportCancel", tr("Cancel"), [] { return true; });

    auto* layout = new QHBoxLayout(this);
    layout->setSpacing(14);
    layout->addWidget(preview_, 1);
    layout->addLayout(side);
    makeDefault(save);
    refresh();
}

const Exhibit& ExportDialog::exhibit() const {
    return exhibits_.at(static_cast<std::size_t>(which_->currentIndex()));
}

void ExportDialog::refresh() {
    choice_ = {static_cast<PictureFormat>(format_->currentIndex()),
               {static_cast<Framing>(framing_->currentIndex()),
                static_cast<Backdrop>(backdrop_->currentIndex())}};
    preview_->setImage(QImage::fromData(ui::render(exhibit(), PictureFormat::Png, choice_.look)));
}

} // namespace edhoc::ui
