#pragma once

#include "ui/document/document.h"
#include "ui/figure/diagrams.h"

#include <QAbstractScrollArea>

namespace edhoc::ui {

/// Shows one diagram of the document, fitted to the room that there is unless it is zoomed.
class FigureView : public QAbstractScrollArea {
    Q_OBJECT

public:
    struct Fitted {
        Figure figure;
        qreal scale = 1;
        /// In the height that it leaves over; otherwise it stands at the top.
        bool centred = false;
    };
    /// Draws for this much room, of which a scroll bar would take `bar`.
    using Fit = std::function<Fitted(QSizeF room, qreal bar)>;
    enum class Drawn { Always, WhileVisible };

    /// It is drawn no larger than the same diagram of a run that stands `beside` it.
    FigureView(Document& document, Diagram diagram, const Document* beside = nullptr);
    FigureView(Document& document, Fit fit, Drawn drawn);

    [[nodiscard]] const Figure& figure() const { return figure_; }
    [[nodiscard]] qreal scale() const { return scale_; }
    /// From the figure to the viewport.
    [[nodiscard]] QTransform transform() const;

    /// Keeps the point of the viewport where it is; its centre if none is given.
    void zoomBy(qreal factor, std::optional<QPointF> around = {});
    void fit();

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    bool viewportEvent(QEvent* event) override;

private:
    void rebuild();
    void setRanges();
    void scrollTo(const QRectF& area);
    void scrollBy(QPointF distance);
    [[nodiscard]] const Hotspot* hotspotAt(QPointF position) const;
    void choose(const Hotspot* hotspot);
    void moveCursor(bool forward);
    void followLink();

    Document& document_;
    Fit fit_;
    Drawn drawn_;
    Figure figure_;
    qreal scale_ = 1;
    bool centred_ = false;
    /// Relative to the scale that fits.
    qreal zoom_ = 1;
    QSize fittedTo_;
    std::optional<std::size_t> cursor_;
    std::optional<QPointF> grabbed_;
    bool dragged_ = false;
};

} // namespace edhoc::ui
