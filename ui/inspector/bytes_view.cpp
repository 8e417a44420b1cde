#include "ui/inspector/bytes_view.h"

#include "ui/inspector/byte_rows.h"
#include "ui/strings.h"

namespace edhoc::ui {
namespace {

constexpr qreal edge = 10;
constexpr qreal byteLine = 15;
/// From this height on there is room to say what the CBOR means.
constexpr qreal roomyHeight = 300;
/// No key or signature on a curve is longer.
constexpr std::size_t longestUnfolded = 120;

enum class ByteKind { Head, Content, Faulty };

class BytesDrawing {
public:
    BytesDrawing(const Lens& lens, MessageId message, qreal width, bool roomy)
        : lens_(lens), message_(message), width_(width), roomy_(roomy),
          blame_(blameOf(lens, message)), digit_(widthOf("0", TextStyle::Mono)),
          columns_(std::clamp<std::size_t>(
              static_cast<std::size_t>((width - 160) / (3 * digit_)) / 4 * 4, 8, 16)),
          bytesLeft_(width - edge - 7 - (3 * static_cast<qreal>(columns_) - 1) * digit_) {}

    Figure draw() && {
        // A click between the rows stays with the message.
        figure_.hotspots.push_back({{}, {.message = message_}, std::nullopt, {}});
        const std::vector<ByteRow> rows = byteRowsOf(lens_, message_);
        addHeading(rows);
        for (const ByteRow& row : rows) {
            addRow(row, false);
            if (!row.plaintext.empty())
                addPlaintext(row);
        }
        figure_.size = {width_, y_ + 4};
        figure_.hotspots.front().rect = {{}, figure_.size};
        return std::move(figure_);
    }

private:
    /// The whole message as a bar, to scale and in its rows' colours.
    void addHeading(const std::vector<ByteRow>& rows) {
        const Message& message = lens_.trace->messages[message_];
        const qreal left = figure_
                               .addLabel({edge, y_ + 7}, Qt::AlignLeft,
                                         qs(cat(nameOf(message.kind), ", ",
                                                counted(message.bytes.size(), "byte"))),
                                         TextStyle::Small, theme().muted)
                               .right() +
                           9;
        const qreal unit = (width_ - edge - left) /
                           static_cast<qreal>(std::max<std::size_t>(message.bytes.size(), 1));
        for (const ByteRow& row : rows)
            figure_.shapes.emplace_back(
                Box{.rect = {left + unit * static_cast<qreal>(row.span.offset), y_ + 3,
                             std::max(1.0, unit * static_cast<qreal>(row.span.size) - 1), 8},
                    .fill = tintOf(row.selection.value).stroke,
                    .radius = 1.5});
        y_ += 20;
        if (blame_)
            y_ += figure_.addParagraph({edge, y_ - 2}, width_ - 2 * edge, blame_->text,
                                       TextStyle::Small, theme().danger) +
                  3;
    }

    void addPlaintext(const ByteRow& ciphertext) {
        const qreal top = y_;
        const Value plaintext = valuesOf(lens_.trace->messages[message_].kind).plaintext.value();
        figure_.shapes.emplace_back(
            Mark{{edge + 10, y_ + 1, 11, 11}, Glyph::Unlocked, theme().cipher});
        figure_.addLabel({edge + 26, y_ + 7}, Qt::AlignLeft,
                         QObject::tr("decrypts to %1").arg(lens_.name(plaintext)),
                         TextStyle::SmallStrong, theme().cipher);
        y_ += 17;
        for (const ByteRow& row : ciphertext.plaintext)
            addRow(row, true);
        figure_.shapes.emplace_back(
            Line{{{edge + 1.5, top - 4}, {edge + 1.5, y_ - 4}}, theme().cipher, 1.5});
    }

    /// Where a plaintext is shown, it takes the blame in place of the bytes that encrypt it.
    [[nodiscard]] bool isFaulty(const ByteRow& row, std::size_t offset) const {
        return blame_ && blame_->span.contains(offset) &&
               (row.plaintext.empty() || row.plaintext.front().span.offset > blame_->span.offset ||
                row.plaintext.back().span.end() < blame_->span.end());
    }

    [[nodiscard]] ByteKind kindOf(const ByteRow& row, std::size_t index) const {
        return isFaulty(row, row.span.offset + index) ? ByteKind::Faulty
               : index < row.head                     ? ByteKind::Head
                                                      : ByteKind::Content;
    }

    /// Returns whether any of them is faulty.
    bool addBytes(const ByteRow& row, std::size_t count, qreal top, bool masked) {
        const Theme& colours = theme();
        bool faulty = false;
        for (std::size_t first = 0, end = 0; first < count; first = end) {
            const ByteKind kind = kindOf(row, first);
            QStringList pairs;
            do
                pairs << (masked ? maskText().left(2) : qs(toHex(Bytes{row.bytes[end]})));
            while (++end < count && end % columns_ != 0 && kindOf(row, end) == kind);
            const QString text = pairs.join(' ');
            const std::size_t line = first / columns_;
            const QRectF rect(bytesLeft_ + 3 * digit_ * static_cast<qreal>(first % columns_),
                              top + byteLine * static_cast<qreal>(line) + 1,
                              digit_ * static_cast<qreal>(text.size()), byteLine - 2);
            if (kind == ByteKind::Faulty)
                figure_.shapes.emplace_back(
                    Box{rect.adjusted(-2.5, -0.5, 2.5, 0.5), colours.danger, colours.danger, 2.5});
            const std::array inks{colours.muted, colours.text, colours.onAccent};
            figure_.shapes.emplace_back(
                Label{rect, text, TextStyle::Mono, inks.at(static_cast<std::size_t>(kind))});
            faulty = faulty || kind == ByteKind::Faulty;
        }
        return faulty;
    }

    void addRow(const ByteRow& row, bool decrypted) {
        const Theme& colours = theme();
        const Swatch tint = tintOf(row.selection.value);
        const bool masked = decrypted && lens_.hideSecrets;
        const qreal left = edge + (decrypted ? 9 : 0);
        const std::size_t ground = figure_.shapes.size();
        figure_.shapes.emplace_back(Box{});

        const qreal textLeft = left + 9;
        const qreal textWidth = bytesLeft_ - 12 - textLeft;
        qreal textBottom = y_ + 3;
        textBottom += figure_.addParagraph({textLeft, textBottom}, textWidth, row.name,
                                           TextStyle::SmallStrong, colours.text);
        textBottom += figure_.addParagraph({textLeft, textBottom}, textWidth, row.meaning,
                                           TextStyle::Small, colours.muted);

        // A long ciphertext says little while its plaintext stands under it, and a post-quantum
        // key would push the next field out of sight.
        const std::size_t most = row.plaintext.empty() ? longestUnfolded : 4 * columns_;
        const bool folds =
            !row.lit && row.bytes.size() > most && !(blame_ && isFaulty(row, blame_->span.offset));
        const std::size_t count = folds ? 2 * columns_ : row.bytes.size();
        const bool faulty = addBytes(row, count, y_ + 3, masked);
        const std::size_t lines = (count + columns_ - 1) / columns_;
        qreal bottom = y_ + 3 + byteLine * static_cast<qreal>(lines);
        const QString note =
            folds ? QObject::tr("%1 more; click to see them").arg(row.bytes.size() - count)
            : roomy_ && !masked ? row.reading
                                : QString();
        bottom += figure_.addParagraph({bytesLeft_, bottom}, width_ - edge - 4 - bytesLeft_, note,
                                       TextStyle::Small, colours.muted);

        const QRectF rect(left, y_, width_ - edge - left, std::max(textBottom, bottom) + 3 - y_);
        figure_.shapes[ground] = Box{rect, tint.fill, faulty ? colours.danger : tint.fill, 4};
        figure_.shapes.emplace_back(Box{.rect = {rect.topLeft(), QSizeF(3, rect.height())},
                                        .fill = tint.stroke,
                                        .radius = 1.5});
        if (row.lit)
            figure_.addRing(rect.adjusted(1.5, 1.5, -1.5, -1.5), 3);
        if (row.lit || (faulty && figure_.attention.isNull()))
            figure_.attention = rect;
        const QString about = row.selection.value ? hintFor(*row.selection.value, lens_) : row.name;
        figure_.hotspots.push_back({rect, row.selection, std::nullopt,
                                    QObject::tr("%1\n%2 from byte %3")
                                        .arg(about, qs(counted(row.span.size, "byte")),
                                             QString::number(row.span.offset))});
        y_ = rect.bottom() + 4;
    }

    const Lens& lens_;
    MessageId message_;
    qreal width_;
    bool roomy_;
    std::optional<Blame> blame_;
    /// The width of a hex digit.
    qreal digit_;
    std::size_t columns_;
    qreal bytesLeft_;
    qreal y_ = 3;
    Figure figure_;
};

} // namespace

FigureView* makeBytesView(Document& document) {
    const auto fit = [&document](QSizeF room, qreal bar) {
        const std::optional<MessageId> message = document.lens().selectedMessage();
        if (!message)
            return FigureView::Fitted();
        const qreal width = std::max(room.width() - bar, 1.0);
        // It has the widgets' text size, or more where a lesson gives it a large pane.
        const qreal wanted =
            std::clamp(std::min(width / 400, room.height() / 400), textScale(), 1.5 * textScale());
        const qreal plainWidth = std::clamp(width / wanted, 320.0, 640.0);
        const bool roomy = room.height() >= scaled(roomyHeight);
        return FigureView::Fitted{BytesDrawing(document.lens(), *message, plainWidth, roomy).draw(),
                                  std::clamp(width / plainWidth, 0.8, wanted)};
    };
    auto* view = new FigureView(document, fit, FigureView::Drawn::WhileVisible);
    view->setObjectName("bytes");
    view->setAccessibleName(QObject::tr("Fields and bytes of the message"));
    return view;
}

} // namespace edhoc::ui
