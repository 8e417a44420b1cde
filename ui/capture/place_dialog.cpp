#include "ui/capture/place_dialog.h"

#include "engine/capture/capture_source.h"
#include "ui/controls/widgets.h"
#include "ui/strings.h"

#include <QDialog>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QTableWidget>
#include <QTextBlock>
#include <QTimer>

namespace edhoc::ui {
namespace {

using Frames = capture::FrameCopies;

QString spacedHex(ByteView bytes) {
    return QByteArray::fromStdString(std::string(bytes.begin(), bytes.end())).toHex(' ');
}

/// The option's name and what its value says (RFC 7252, 5.10).
std::pair<QString, QString> describeOption(coap::Option option, const Bytes& value,
                                           const coap::Body& body) {
    using enum coap::Option;
    const QString text = '"' + qs(printable(std::string(value.begin(), value.end()))) + '"';
    const QString number = QString::number(spacedHex(value).remove(' ').toULongLong(nullptr, 16));
    const auto block = [](const std::optional<coap::Block>& part) {
        return !part ? QString()
                     : (part->more ? QObject::tr("from byte %1, in blocks of %2; more follow")
                                   : QObject::tr("from byte %1, in blocks of %2; the last"))
                           .arg(part->offset)
                           .arg(part->size);
    };
    const QString format = body.contentFormat == coap::edhocFormat ? ", edhoc+cbor-seq"
                           : body.contentFormat == coap::prefixedEdhocFormat
                               ? ", cid-edhoc+cbor-seq"
                               : "";
    const std::map<coap::Option, std::pair<QString, QString>> known{
        {UriHost, {"Uri-Host", text}},
        {UriPort, {"Uri-Port", number}},
        {Observe, {"Observe", number}},
        {Oscore, {"OSCORE", QObject::tr("the payload is protected")}},
        {UriPath, {"Uri-Path", text}},
        {ContentFormat, {"Content-Format", number + format}},
        {UriQuery, {"Uri-Query", text}},
        {Accept, {"Accept", number}},
        {Edhoc, {"EDHOC", QObject::tr("message_3 comes first in the payload")}},
        {Block2, {"Block2", block(body.block2)}},
        {Block1, {"Block1", block(body.block1)}},
        {Size1, {"Size1", number}},
        {Echo, {"Echo", ""}},
        {RequestTag, {"Request-Tag", ""}}};
    return known.contains(option)
               ? known.at(option)
               : std::pair(QObject::tr("Option %1").arg(static_cast<int>(option)), QString());
}

/// The EDHOC message with which the payload ends, if this frame has one whole.
const capture::Captured* messageIn(const analysis::Analysis& analysis, std::uint64_t frame,
                                   ByteView payload) {
    for (const analysis::SessionReport& session : analysis.sessions)
        for (const capture::Captured& message : session.exchange.messages)
            if (message.place.number == frame && message.bytes.size() <= payload.size() &&
                std::ranges::equal(message.bytes, payload.last(message.bytes.size())))
                return &message;
    return nullptr;
}

Table frameTable(const capture::FrameCopy& frame, const analysis::Analysis& analysis) {
    Table table{{QObject::tr("Field"), QObject::tr("Meaning"), QObject::tr("Bytes")}};
    const auto add = [&](const QString& name, const QString& meaning, ByteView bytes,
                         const QColor& fill = Qt::transparent) {
        table.rows.push_back({{name, TextStyle::Strong, theme().text, fill},
                              {meaning, TextStyle::Body, theme().text, fill},
                              {spacedHex(bytes), TextStyle::Mono, theme().text, fill}});
    };
    const ByteView datagram = frame.datagram;
    const auto inFrame =
        std::search(frame.frame.begin(), frame.frame.end(), datagram.begin(), datagram.end());
    add(QObject::tr("Link, IP and UDP"), qs(cat(frame.from.describe(), " → ", frame.to.describe())),
        inFrame == frame.frame.end() ? ByteView() : ByteView(frame.frame.begin(), inFrame));
    const std::optional<coap::Message> message = coap::parse(datagram);
    if (!message) {
        add(QObject::tr("UDP payload"), QObject::tr("no CoAP message"), datagram);
        return table;
    }
    const QStringList types{"Confirmable", "Non-confirmable", "Acknowledgement", "Reset"};
    add(QObject::tr("CoAP type"), types.at(static_cast<int>(message->type)), datagram.first(1));
    add(QObject::tr("Code"), qs(coap::describe(message->code)), datagram.subspan(1, 1));
    add(QObject::tr("Message ID"), QString::number(message->id), datagram.subspan(2, 2));
    add(QObject::tr("Token"), qs(counted(message->token.size(), "byte")), message->token);
    for (const auto& [option, value] : coap::optionsOf(message->body)) {
        const auto [name, meaning] = describeOption(option, value, message->body);
        add(name, meaning, value);
    }
    const ByteView payload = message->body.payload;
    if (const capture::Captured* edhoc = messageIn(analysis, frame.place.number, payload)) {
        if (const std::size_t prefix = payload.size() - edhoc->bytes.size(); prefix > 0)
            add(QObject::tr("Prefix"),
                edhoc->kind == MessageKind::Message1 ? QObject::tr("a new session")
                                                     : QObject::tr("the connection identifier"),
                payload.first(prefix));
        add(qs(nameOf(edhoc->kind)), qs(counted(edhoc->bytes.size(), "byte")), edhoc->bytes,
            theme().accentSoft);
    } else if (!payload.empty()) {
        add(QObject::tr("Payload"), qs(counted(payload.size(), "byte")), payload,
            theme().accentSoft);
    }
    return table;
}

QWidget* framePane(const OpenCapture& open, const Frames& frames, std::size_t first,
                   Sharing& sharing, QDialog& dialog) {
    QTableWidget* view = makeTableView("frameFields", QObject::tr("The frame's fields"));
    QLabel* title = heading("");
    title->setObjectName("placeTitle");
    auto* previous = new QPushButton(QObject::tr("&Previous"));
    auto* next = new QPushButton(QObject::tr("&Next"));
    previous->setObjectName("previousFrame");
    next->setObjectName("nextFrame");
    const auto at = std::make_shared<std::size_t>(first);
    const auto exhibit = [at, frames, analysis = open.analysis, name = open.name] {
        const std::shared_ptr<const capture::FrameCopy>& frame = frames.at(*at);
        const QString place = qs(analysis->describe(frame->place));
        return Exhibit{.name = "frame",
                       .title = place.left(1).toUpper() + place.mid(1),
                       .subtitle = name,
                       .table = [=] { return frameTable(*frame, *analysis); }};
    };
    const auto turnTo = [=, count = frames.size()](std::size_t index) {
        *at = index;
        const Exhibit shown = exhibit();
        title->setText(shown.title);
        fill(*view, shown.table());
        fitColumn(*view, 1);
        previous->setEnabled(index > 0);
        next->setEnabled(index + 1 < count);
    };
    QObject::connect(previous, &QPushButton::clicked, view, [=] { turnTo(*at - 1); });
    QObject::connect(next, &QPushButton::clicked, view, [=] { turnTo(*at + 1); });
    turnTo(first);
    return pane(
        title, view,
        {previous, next, sharing.buttonsFor([=] { return std::vector{exhibit()}; }, dialog)});
}

QWidget* linePane(const std::string& text, std::uint64_t number) {
    constexpr qsizetype neighbours = 500;
    constexpr qsizetype longestLine = 20000;
    const QStringList lines = qs(plainText(text)).split('\n');
    const qsizetype chosen = std::min(static_cast<qsizetype>(number), lines.size()) - 1;
    const qsizetype first = std::max<qsizetype>(0, chosen - neighbours);
    QStringList shown;
    for (qsizetype i = first; i < std::min(lines.size(), chosen + neighbours); ++i)
        shown << QString::number(i + 1).rightJustified(5) + "  " +
                     qs(printable(lines[i].left(longestLine).replace('\t', ' ').toStdString()));
    auto* view = new QPlainTextEdit(shown.join('\n'));
    view->setObjectName("logLines");
    view->setAccessibleName(QObject::tr("The log"));
    view->setFont(fontOf(TextStyle::Mono));
    view->setFrameShape(QFrame::NoFrame);
    view->setReadOnly(true);
    view->setWordWrapMode(QTextOption::WrapAnywhere);
    QTextEdit::ExtraSelection mark{
        QTextCursor(view->document()->findBlockByNumber(static_cast<int>(chosen - first))), {}};
    view->setTextCursor(mark.cursor);
    mark.cursor.movePosition(QTextCursor::EndOfBlock, QTextCursor::KeepAnchor);
    mark.format.setBackground(theme().accent);
    mark.format.setForeground(theme().onAccent);
    view->setExtraSelections({mark});
    QTimer::singleShot(0, view, &QPlainTextEdit::centerCursor);
    QLabel* title = heading(QObject::tr("Line %1").arg(number));
    title->setObjectName("placeTitle");
    return pane(title, view);
}

} // namespace

QWidget* makePlaceDialog(const OpenCapture& open, std::uint64_t number, bool hideSecrets,
                         Sharing& sharing, QWidget* parent) {
    auto* dialog = new QDialog(parent);
    dialog->setObjectName("placeDialog");
    dialog->setWindowTitle(open.name);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    auto* layout = new QVBoxLayout(dialog);
    const bool isLog = open.analysis->isText;
    const Frames frames = isLog ? Frames() : capture::framesOf(*open.source);
    const auto frame =
        std::ranges::find(frames, number, [](const auto& each) { return each->place.number; });
    if (frame != frames.end()) {
        const auto index = static_cast<std::size_t>(frame - frames.begin());
        layout->addWidget(framePane(open, frames, index, sharing, *dialog));
    } else if (isLog && open.text && !hideSecrets) {
        layout->addWidget(linePane(*open.text, number));
    } else {
        layout->addWidget(plainLabel(
            !isLog ? QObject::tr("Frame %1 belongs to no session, and was not kept.").arg(number)
            : open.text ? QObject::tr("A log may hold keys, so Hide secrets hides its text.")
                        : QObject::tr("Only the messages were kept, not the text of the log.")));
        return dialog;
    }
    layout->setContentsMargins(6, 0, 6, 6);
    dialog->resize(fitted({880, 400}, parent));
    return dialog;
}

} // namespace edhoc::ui
