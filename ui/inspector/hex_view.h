#pragma once

#include "engine/base/bytes.h"

#include <QAbstractScrollArea>

namespace edhoc::ui {

/// Bytes in rows, with the lit ones marked.
class HexView : public QAbstractScrollArea {
    Q_OBJECT
public:
    struct Content {
        Bytes bytes;
        Span lit, encrypted;
        /// Shown in place of the bytes from `encrypted.offset` on; an empty one is masked.
        std::vector<std::optional<std::uint8_t>> decrypted;
        std::optional<std::size_t> fault;
    };

    HexView();
    void setContent(Content content);
    [[nodiscard]] const Content& content() const { return content_; }
    /// In the viewport.
    [[nodiscard]] QRect cellOf(std::size_t offset) const;

signals:
    void byteClicked(std::size_t offset);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    [[nodiscard]] int columns() const;
    void updateRange();

    Content content_;
};

} // namespace edhoc::ui
