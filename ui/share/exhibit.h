#pragma once

#include "ui/share/table.h"

class QMimeData;

namespace edhoc::ui {

/// A figure or a table that leaves the window: for the clipboard, a file or a projector. It owns
/// what it shows, and takes its colours when it is drawn.
struct Exhibit {
    /// For a file, without the ending.
    QString name;
    /// It travels without the window, so these say which attack and protocol it shows.
    QString title, subtitle;
    /// Each way in which the run departs from the specification.
    QStringList warnings = {};
    /// One of the two is set. Given a room, a figure takes on its proportions as far as it can.
    std::function<Picture(std::optional<QSizeF> room)> figure = {};
    std::function<Table()> table = {};
};

enum class PictureFormat { Png, Svg, Pdf };

constexpr auto namesOf(PictureFormat /*tag*/) {
    using enum PictureFormat;
    return std::to_array<Named<PictureFormat>>({{Png, "png"}, {Svg, "svg"}, {Pdf, "pdf"}});
}

/// By the name's ending. Throws InputError.
PictureFormat formatOf(const QString& path);

enum class Framing { AsDrawn, Slide };
enum class Backdrop { Light, AsWindow };

struct Look {
    Framing framing = Framing::AsDrawn;
    Backdrop backdrop = Backdrop::Light;
};

inline constexpr QSizeF slideSize{1280, 720};

/// With its title, in the window's colours.
Picture pageOf(const Exhibit& exhibit, Framing framing);
/// Text in SVG and PDF stays text. `pixelRatio` is for PNG.
QByteArray render(PictureFormat format, QSize size, qreal pixelRatio,
                  const std::function<void(QPainter&)>& paint);
QByteArray render(const Exhibit& exhibit, PictureFormat format, Look look);
/// As an image and as SVG; a table as text and HTML too.
QMimeData* clipboardData(const Exhibit& exhibit, Look look);

} // namespace edhoc::ui
