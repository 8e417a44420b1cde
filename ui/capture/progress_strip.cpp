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
    strip->setObjectName("progress");
    strip->hide();

    QObject::connect(cancel, &QPushButton::clicked, &capture, &CaptureDocument::cancel);
    const auto polls = std::make_shared<int>();
    QObject::connect(&capture, &CaptureDocument::busyChanged, strip, [=] {
        *polls = 0;
        strip->hide();
    });
    QObject::connect(&capture, &CaptureDocument::progressed, strip, [=](int done) {
        // Short work would only make the window jump.
        if (++*polls < 12)
            return;
        label->setText(done > 0 && done < 1000 ? QObject::tr("Reading") : QObject::tr("Verifying"));
        bar->setValue(done);
        strip->show();
    });
    return strip;
}

} // namespace edhoc::ui
