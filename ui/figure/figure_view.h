#pragma once

#include "ui/document/document.h"
#include "ui/figure/figure.h"

#include <QAbstractScrollArea>

namespace edhoc::ui {

enum class Diagram { Sequence, KeySchedule };

/// Shows one diagram of the document, fitted to the room that there is.
class FigureView : public QAbstractScrollArea {
    Q_OBJECT
public:
    FigureView(Document& document, Diagram diagram);

    [[nodiscard]] const Figure& figure() const { return figure_; }
    [[nodiscard]] qreal scale() const { return scale_; }
    /// From the figure to the viewport.
    [[nodiscard]] QTransform transform() const;

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    bool viewportEvent(QEvent* event) override;

private:
    void rebuild();
    void scrollTo(const QRectF& area);
    [[nodiscard]] const Hotspot* hotspotAt(QPointF position) const;
    void choose(const Hotspot* hotspot);

    Document& document_;
    Diagram diagram_;
    Figure figure_;
    qreal scale_ = 1;
    std::optional<std::size_t> cursor_;
};

} // namespace edhoc::ui
