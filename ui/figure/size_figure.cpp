#include "engine/lab/play/resumed.h"
#include "ui/figure/diagrams.h"
#include "ui/figure/flow.h"
#include "ui/figure/legend.h"
#include "ui/strings.h"

#include <QFontMetricsF>

namespace edhoc::ui {
namespace {

// The columns. Those of numbers are given by their right edges.
constexpr qreal nameColumn = 16;
constexpr qreal barColumn = 88;
constexpr qreal barRoom = 240;
constexpr qreal fieldColumn = barColumn + barRoom + 12;
constexpr qreal fieldRoom = 345;
constexpr qreal bytesColumn = 726;
constexpr std::array<qreal, 2> frameColumns{790, 856};
constexpr qreal chartWidth = 872;
constexpr qreal titlePitch = 22;

struct ExpenseLook {
    Swatch swatch;
    QString title;
};

ExpenseLook lookOf(Expense expense) {
    const Theme& colours = theme();
    switch (expense) {
    case Expense::EphemeralKey:
        return {swatchOf(Category::DhSecret), QObject::tr("ephemeral key or KEM ciphertext")};
    case Expense::Credential:
        return {swatchOf(Category::Prk), QObject::tr("credential or reference")};
    case Expense::Proof:
        return {swatchOf(Category::Proof), QObject::tr("MAC or signature")};
    case Expense::Tag:
        return {swatchOf(Category::Key), QObject::tr("AEAD tag")};
    case Expense::Ead:
        return {{colours.cipherSoft, colours.cipher, colours.cipher}, "EAD"};
    default:
        return {swatchOf(Category::Public), QObject::tr("other fields and CBOR heads")};
    }
}

QString elided(const QString& text, TextStyle style, qreal width) {
    return QFontMetricsF(figureFont(style)).elidedText(text, Qt::ElideRight, width);
}

/// Whatever its length in the bar, each field can be read here.
std::vector<Token> chipsOf(const MessageSize& message) {
    std::vector<Token> chips;
    for (const FieldSize& field : message.fields) {
        const Swatch swatch = lookOf(field.expense).swatch;
        chips.push_back(
            {.text = elided(qs(field.name), TextStyle::Node, 150) + qs(cat(": ", field.bytes)),
             .style = TextStyle::Node,
             .colour = swatch.text,
             .fill = swatch.fill,
             .stroke = swatch.stroke});
    }
    return chips;
}

/// The protocol, and what else a reader must know of the row.
QString remarksOn(const Settings& settings, const QString& partOfRun) {
    const Definition& protocol = settings.protocol();
    QStringList remarks{qs(protocol.isBundled() ? protocol.title() : protocol.name())};
    const CipherSuite& suite = suiteById(settings.suite);
    const QString exchange = qs(traitsOf(suite.dhCurve).name);
    remarks << (suite.usesKem() ? QObject::tr("%1 (draft)").arg(exchange) : exchange);
    if (!partOfRun.isEmpty())
        remarks << partOfRun;
    return remarks.join(" · ");
}

class SizeChart {
public:
    SizeChart(const SizeChoice& choice, const Settings& run) : links_(choice.links) {
        std::size_t longest = 1;
        for (const SizeChoice::Row& row : choice.rowsBeside(run)) {
            const Settings& settings = row ? *row : run;
            if (settings.resume)
                rows_.push_back({firstSettings(settings), QObject::tr("this run's first"),
                                 measureHandshake(firstSettings(settings))});
            rows_.push_back({settings.resume ? resumingSettings(settings) : settings,
                             row               ? QString()
                             : settings.resume ? QObject::tr("this run, resumed")
                                               : QObject::tr("this run"),
                             measureHandshake(settings)});
        }
        for (const Row& row : rows_)
            for (const MessageSize& message : row.size.messages)
                longest = std::max(longest, message.total);
        perByte_ = barRoom / static_cast<qreal>(longest);
    }

    Figure draw() && {
        addHeadings();
        for (const Row& row : rows_) {
            addTitle(row);
            for (const MessageSize& message : row.size.messages)
                addMessage(message);
            y_ += 5;
        }
        figure_.size.setWidth(chartWidth);
        addNotes();
        figure_.size.setHeight(y_ + 8);
        return std::move(figure_);
    }

private:
    struct Row {
        Settings settings;
        /// Empty unless it is the window's.
        QString partOfRun;
        HandshakeSize size;
    };

    void addNumber(qreal right, qreal middle, std::size_t number, TextStyle style) {
        figure_.addLabel({right, middle}, Qt::AlignRight, QString::number(number), style,
                         theme().text);
    }

    void addHeadings() {
        const auto add = [this](qreal x, qreal y, Qt::Alignment alignment, const QString& text) {
            figure_.addLabel({x, y}, alignment, text, TextStyle::SmallStrong, theme().muted);
        };
        add(bytesColumn, 26, Qt::AlignRight, QObject::tr("Bytes"));
        add(barColumn, 26, Qt::AlignLeft, QObject::tr("All to one scale"));
        add(fieldColumn, 26, Qt::AlignLeft, QObject::tr("Bytes by field"));
        for (std::size_t i = 0; i < links_.size(); ++i) {
            add(frameColumns.at(i), 12, Qt::AlignRight, qs(nameOf(links_.at(i).radio)));
            add(frameColumns.at(i), 26, Qt::AlignRight, QObject::tr("frames"));
        }
        y_ = 37;
    }

    void addTitle(const Row& row) {
        const qreal middle = y_ + titlePitch / 2 - 1;
        figure_.shapes.emplace_back(
            Box{.rect = {8, y_, chartWidth - 16, titlePitch - 2},
                .fill = row.partOfRun.isEmpty() ? theme().panel : theme().accentSoft,
                .radius = 4});
        addNumber(bytesColumn, middle, row.size.total(), TextStyle::Strong);
        figure_.addLabel({nameColumn, middle}, Qt::AlignLeft, configurationLabel(row.settings),
                         TextStyle::Strong, theme().text);
        figure_.addLabel(
            {fieldColumn, middle}, Qt::AlignLeft,
            elided(remarksOn(row.settings, row.partOfRun), TextStyle::Small, fieldRoom),
            TextStyle::Small, theme().muted);
        for (std::size_t i = 0; i < links_.size(); ++i)
            addNumber(frameColumns.at(i), middle, links_.at(i).framesFor(row.size),
                      TextStyle::Strong);
        y_ += titlePitch;
    }

    void addBar(const MessageSize& message, qreal middle) {
        qreal x = barColumn;
        for (const FieldSize& field : message.fields) {
            const auto [swatch, title] = lookOf(field.expense);
            const QRectF bar(x, middle - 5.5, static_cast<qreal>(field.bytes) * perByte_, 11);
            figure_.shapes.emplace_back(Box{bar, swatch.fill, swatch.stroke, 0, 0.6});
            figure_.hotspots.push_back(
                {bar, {}, std::nullopt, qs(cat(field.name, ": ", counted(field.bytes, "byte")))});
            legend_.add(title, Box{{}, swatch.fill, swatch.stroke});
            x = bar.right();
        }
    }

    void addMessage(const MessageSize& message) {
        const Flow chips(chipsOf(message), fieldRoom, Qt::AlignLeft);
        const qreal middle = y_ + 8;
        figure_.addLabel({nameColumn, middle}, Qt::AlignLeft, qs(nameOf(message.kind)),
                         TextStyle::Small, theme().text);
        addNumber(bytesColumn, middle, message.total, TextStyle::Small);
        addBar(message, middle);
        chips.addTo(figure_, {fieldColumn, y_}, std::nullopt);
        for (std::size_t i = 0; i < links_.size(); ++i)
            addNumber(frameColumns.at(i), middle, links_.at(i).framesFor(message),
                      TextStyle::Small);
        y_ += std::max(chips.size().height(), 16.0) + 2;
    }

    void addNotes() {
        y_ += legend_.addTo(figure_, y_) + 4;
        QStringList notes;
        for (const RadioLink& link : links_)
            notes << qs(link.assumption());
        notes << QObject::tr("Each message fills frames of its own. Acknowledgements, repeats and "
                             "the headers of fragments are not counted.");
        QStringList drafts;
        for (const Row& row : rows_)
            for (const std::string& note : draftNotesOf(row.settings.parameters()))
                drafts << qs(note);
        if (std::ranges::any_of(rows_, [](const Row& row) {
                return row.settings.credential == CredentialKind::X5chain &&
                       usesKem(row.settings.parameters());
            }))
            drafts << QObject::tr(
                "Certificates are signed with Ed25519 here; a post-quantum issuer "
                "would add another large signature to each.");
        drafts.removeDuplicates();
        notes << drafts;
        for (const QString& note : notes)
            y_ += figure_.addParagraph({nameColumn, y_}, chartWidth - 2 * nameColumn, note,
                                       TextStyle::Small, theme().muted);
    }

    std::array<RadioLink, 2> links_;
    std::vector<Row> rows_;
    qreal perByte_ = 1, y_ = 0;
    Legend legend_;
    Figure figure_;
};

} // namespace

QString configurationLabel(const Settings& settings) {
    QStringList parts{methodLabel(settings.method),
                      QObject::tr("suite %1").arg(qs(suiteName(settings.suite)))};
    // Method 4 has no choice in the rest.
    if (settings.method == Method::Psk)
        return parts.join(", ");
    parts << qs(nameOf(settings.credential));
    if (settings.message4)
        parts << qs(nameOf(MessageKind::Message4));
    return parts.join(", ");
}

Figure sizeFigure(const SizeChoice& choice, const Settings& run) {
    return SizeChart(choice, run).draw();
}

} // namespace edhoc::ui
