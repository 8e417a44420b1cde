#include "engine/lab/judge/sizes.h"
#include "ui/figure/diagrams.h"
#include "ui/strings.h"

#include <numeric>

namespace edhoc::ui {
namespace {

constexpr qreal chartLeft = 200;
constexpr qreal chartTop = 50;
constexpr qreal chartWidth = 700;
constexpr qreal barPitch = 21;
constexpr qreal groupGap = 10;
constexpr qreal messageGap = 40;

struct Look {
    Swatch swatch;
    /// On the bar, so that the colour need not be told.
    QString letter, title;
};

Look lookOf(Expense expense) {
    const Theme& colours = theme();
    switch (expense) {
    case Expense::EphemeralKey:
        return {swatchOf(Category::DhSecret), QObject::tr("K", "key"),
                QObject::tr("ephemeral key")};
    case Expense::Credential:
        return {swatchOf(Category::Prk), QObject::tr("C", "credential"),
                QObject::tr("credential or reference")};
    case Expense::Proof:
        return {swatchOf(Category::Proof), QObject::tr("P", "proof"),
                QObject::tr("MAC or signature")};
    case Expense::Tag:
        return {swatchOf(Category::Key), QObject::tr("T", "tag"), QObject::tr("AEAD tag")};
    case Expense::Ead:
        return {
            {colours.cipherSoft, colours.cipher, colours.cipher}, QObject::tr("E", "EAD"), "EAD"};
    default:
        return {{colours.faint, colours.text, colours.faint},
                "",
                QObject::tr("CBOR heads, method, suite, identifiers")};
    }
}

class SizeChart {
public:
    SizeChart(const Settings& settings, std::vector<HandshakeSize> rows)
        : settings_(settings), rows_(std::move(rows)) {
        for (const HandshakeSize& row : rows_)
            for (std::size_t i = 0; i < row.messages.size(); ++i) {
                extents_.resize(std::max(extents_.size(), i + 1), loRaWanPayload + 8);
                extents_[i] = std::max(extents_[i], row.messages[i].total);
            }
        const auto bytes =
            static_cast<qreal>(std::accumulate(extents_.begin(), extents_.end(), std::size_t{0}));
        perByte_ = (chartWidth + messageGap * (0.8 - static_cast<qreal>(extents_.size()))) /
                   std::max(bytes, 1.0);
    }

    Figure draw() && {
        qreal y = chartTop - groupGap;
        for (std::size_t i = 0; i < rows_.size(); ++i, y += barPitch) {
            const bool opensGroup = i == 0 || rows_[i].credential != rows_[i - 1].credential;
            y += opensGroup ? groupGap : 0;
            addRow(rows_[i], y, opensGroup);
        }
        for (std::size_t column = 0; column < extents_.size(); ++column)
            addColumn(column, y);
        figure_.addLabel({chartLeft + chartWidth + 34, 16}, Qt::AlignRight, QObject::tr("Total"),
                         TextStyle::Strong, theme().text);
        addLegend(y + 20);
        figure_.size = {chartLeft + chartWidth + 50, y + 56};
        return std::move(figure_);
    }

private:
    [[nodiscard]] qreal xOf(std::size_t column, std::size_t bytes) const {
        const std::size_t before = std::accumulate(
            extents_.begin(), extents_.begin() + static_cast<std::ptrdiff_t>(column), bytes);
        return chartLeft + static_cast<qreal>(before) * perByte_ +
               static_cast<qreal>(column) * messageGap;
    }

    void addColumn(std::size_t column, qreal bottom) {
        figure_.addLabel({xOf(column, 0), 16}, Qt::AlignLeft,
                         qs(nameOf(static_cast<MessageKind>(column))), TextStyle::Strong,
                         theme().text);
        for (const std::size_t limit : {loRaWanPayload, ieee802154Frame}) {
            // With EAD of many kilobytes, the two lines would be one.
            if (limit > extents_[column] || perByte_ < 0.3)
                continue;
            const qreal x = std::round(xOf(column, limit)) + 0.5;
            figure_.shapes.insert(figure_.shapes.begin() + (backdrop_ ? 1 : 0),
                                  Line{{{x, chartTop - 8}, {x, bottom}},
                                       theme().edge,
                                       1,
                                       false,
                                       limit == loRaWanPayload});
            figure_.addLabel({x, chartTop - 16}, Qt::AlignHCenter, QString::number(limit),
                             TextStyle::Small, theme().muted);
        }
    }

    void addRow(const HandshakeSize& row, qreal y, bool opensGroup) {
        const bool current =
            row.method == settings_.method && row.credential == settings_.credential;
        const qreal middle = y + barPitch / 2;

        if (current) {
            figure_.shapes.insert(figure_.shapes.begin(),
                                  Box{{72, y, chartLeft + chartWidth - 30, barPitch},
                                      theme().accentSoft,
                                      theme().accent,
                                      4});
            backdrop_ = true;
        }
        if (opensGroup)
            figure_.addLabel({16, middle}, Qt::AlignLeft, qs(nameOf(row.credential)),
                             TextStyle::Strong, theme().text);
        figure_.addLabel({80, middle}, Qt::AlignLeft, methodLabel(row.method),
                         current ? TextStyle::SmallStrong : TextStyle::Small, theme().text);
        std::size_t total = 0;
        for (std::size_t column = 0; column < row.messages.size(); ++column) {
            const MessageSize& message = row.messages[column];
            std::size_t at = 0;
            for (const auto& [expense, bytes] : message.parts) {
                const Look look = lookOf(expense);
                const QRectF bar(xOf(column, at), y + 3.5, static_cast<qreal>(bytes) * perByte_,
                                 barPitch - 7);
                figure_.shapes.emplace_back(Box{bar, look.swatch.fill, look.swatch.stroke, 0, 0.6});
                for (const QString& text :
                     {QString("%1 %2").arg(look.letter).arg(bytes), look.letter})
                    if (!look.letter.isEmpty() &&
                        widthOf(text, TextStyle::Node) + 0.5 < bar.width()) {
                        figure_.addLabel(bar.center(), Qt::AlignHCenter, text, TextStyle::Node,
                                         look.swatch.text);
                        break;
                    }
                figure_.hotspots.push_back(
                    {bar,
                     {},
                     std::nullopt,
                     QString("%1, %2: %3")
                         .arg(qs(nameOf(message.kind)), look.title, qs(counted(bytes, "byte")))});
                at += bytes;
            }
            figure_.addLabel({xOf(column, 0) - 5, middle}, Qt::AlignRight, QString::number(at),
                             TextStyle::Small, theme().text);
            total += at;
        }
        figure_.addLabel({chartLeft + chartWidth + 34, middle}, Qt::AlignRight,
                         QString::number(total), TextStyle::Strong, theme().text);
    }

    void addLegend(qreal y) {
        qreal x = 16;
        const auto caption = [&](const QString& text) {
            x = figure_.addLabel({x + 20, y}, Qt::AlignLeft, text, TextStyle::Small, theme().muted)
                    .right() +
                18;
        };
        for (const Expense expense : {Expense::EphemeralKey, Expense::Credential, Expense::Proof,
                                      Expense::Tag, Expense::Ead, Expense::Framing}) {
            if (expense == Expense::Ead && settings_.ead.empty())
                continue;
            const Look look = lookOf(expense);
            figure_.shapes.emplace_back(
                Box{{x, y - 7, 14, 14}, look.swatch.fill, look.swatch.stroke, 2});
            if (!look.letter.isEmpty())
                figure_.addLabel({x + 7, y}, Qt::AlignHCenter, look.letter, TextStyle::Node,
                                 look.swatch.text);
            caption(look.title);
        }
        x = 16;
        y += 21;
        for (const bool loRa : {true, false}) {
            figure_.shapes.emplace_back(
                Line{{{x + 7.5, y - 7}, {x + 7.5, y + 7}}, theme().edge, 1, false, loRa});
            caption(loRa ? QObject::tr("%1 bytes: a LoRaWAN payload").arg(loRaWanPayload)
                         : QObject::tr(
                               "%1 bytes: an IEEE 802.15.4 frame, which must also hold its headers")
                               .arg(ieee802154Frame));
        }
        figure_.addLabel({chartLeft + chartWidth + 34, y}, Qt::AlignRight,
                         QObject::tr("In bytes, without CoAP; parts in the order of the legend."),
                         TextStyle::Small, theme().muted);
    }

    const Settings& settings_;
    std::vector<HandshakeSize> rows_;
    /// The bytes that each message's column has room for.
    std::vector<std::size_t> extents_;
    qreal perByte_ = 1;
    bool backdrop_ = false;
    Figure figure_;
};

} // namespace

QString sizeCaption(const Settings& settings) {
    return QObject::tr("%1 with suite %2 (%3)")
        .arg(qs(settings.protocol().title()))
        .arg(settings.suite)
        .arg(qs(describe(suiteById(settings.suite))));
}

Figure sizeFigure(const Settings& settings) {
    // Sixteen handshakes are too many to repeat whenever the window is resized.
    static std::optional<Settings> measured;
    static std::vector<HandshakeSize> rows;
    if (measured != settings)
        rows = measureHandshakes(measured.emplace(settings));
    return SizeChart(settings, rows).draw();
}

} // namespace edhoc::ui
