#include "ui/capture/progress_strip.h"

#include "ui/controls/widgets.h"

#include <QBoxLayout>
#include <QProgressBar>
#include <QPushButton>

namespace edhoc::ui {

QWidget* makeProgressStrip(CaptureDocument& capture) {
    auto* strip = new QWidget;
    QLabel* label = plainLabel();
    auto* bar = new QProgressBar;
    bar->setRange(0, 1000);
    bar->setTextVisible(false);
    bar->setFixedHeight(6);
    auto* cancel = new QPushButton(QObject::tr("Cancel"));
    cancel->setObjectName("cancelLoading");
    auto* layout = new QHBoxLayout(strip);
    layout->setContentsMargins(10, 4, 10, 4);
    layout->addWidget(label);
    layout->addWidget(bar, 1);
    layout->addWidget(cancel);
    strip->hide();

    QObject::connect(cancel, &QPushButton::clicked, &capture, &CaptureDocument::cancel);
    QObject::connect(&capture, &CaptureDocument::busyChanged, strip, &QWidget::hide);
    QObject::connect(&capture, &CaptureDocument::progressed, strip, [=](int done) {
        label->setText(done > 0 && done < 1000 ? QObject::tr("Reading") : QObject::tr("Verifying"));
        bar->setValue(done);
        strip->show();
    });
    return strip;
}

} // namespace edhoc::ui
