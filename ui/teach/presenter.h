#pragma once

#include "ui/teach/talk.h"

#include <QVariantAnimation>
#include <QWidget>

namespace edhoc::ui {

/// Shows a talk one slide at a time. Forward and back are all the keys that it needs.
class Presenter : public QWidget {
    Q_OBJECT

public:
    Presenter(Talk talk, QWidget* parent);

    [[nodiscard]] const Slide& slide() const { return talk_.slides.at(index_); }
    /// Of a step, and of a page.
    [[nodiscard]] const Figure& figure() const { return figure_; }
    [[nodiscard]] const Picture& page() const { return page_; }

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void turnTo(std::size_t index);
    void build();
    void paintStep(QPainter& painter) const;
    void paintDiagram(QPainter& painter, const QRectF& stage) const;
    void paintMotion(QPainter& painter) const;
    [[nodiscard]] QRectF stage() const;
    /// Everything scales with the screen.
    [[nodiscard]] qreal unit() const;

    Talk talk_;
    std::size_t index_ = 0;
    /// The other diagram than the slide's own, until the next slide.
    bool swapped_ = false;
    bool blank_ = false;
    Figure figure_;
    Picture page_;
    qreal scale_ = 1;
    qreal scrolledFrom_ = 0, scrolledTo_ = 0;
    QVariantAnimation motion_;
};

/// Full screen, where `parent` is.
void present(Talk talk, QWidget* parent);

} // namespace edhoc::ui
