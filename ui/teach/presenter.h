#pragma once

#include "ui/document/document.h"
#include "ui/figure/diagrams.h"

#include <QVariantAnimation>
#include <QWidget>

namespace edhoc::ui {

/// The run as a talk: one view at a time, large, with a caption. Forward and back are all the keys
/// that it needs.
class Presenter : public QWidget {
    Q_OBJECT

public:
    struct Slide {
        Step step = 0;
        Diagram diagram = Diagram::Sequence;
        QString caption;
        std::optional<Property> property = {};
    };

    /// It has a copy of the lens, so the window is as it was afterwards.
    Presenter(Lens lens, QWidget* parent);

    [[nodiscard]] const Slide& slide() const { return slides_.at(index_); }
    [[nodiscard]] const Figure& figure() const { return figure_; }

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void turnTo(std::size_t index);
    void build();
    void paintDiagram(QPainter& painter, const QRectF& stage) const;
    void paintMotion(QPainter& painter) const;
    [[nodiscard]] QRectF stage() const;
    /// Everything scales with the screen.
    [[nodiscard]] qreal unit() const;

    Lens lens_;
    std::vector<Slide> slides_;
    std::size_t index_ = 0;
    /// The other diagram than the slide's own, until the next slide.
    bool swapped_ = false;
    bool blank_ = false;
    Figure figure_;
    qreal scale_ = 1;
    qreal scrolledFrom_ = 0, scrolledTo_ = 0;
    QVariantAnimation motion_;
};

} // namespace edhoc::ui
