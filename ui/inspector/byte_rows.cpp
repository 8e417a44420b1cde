#include "ui/inspector/byte_rows.h"

#include "ui/inspector/extension_notes.h"
#include "ui/strings.h"

namespace edhoc::ui {
namespace {

/// Of a field's diagnostic notation.
constexpr qsizetype maxReading = 90;

QString shortened(const std::string& text) {
    return std::ssize(text) > maxReading ? qs(text).left(maxReading) + u'…' : qs(text);
}

/// A few words; the tooltip and the About page have the whole sentence.
QString meaningOf(const Field& field, const Trace& trace) {
    using enum Value;
    if (!field.value)
        return shortened(field.text);
    const bool isPsk = trace.parameters.method == Method::Psk;
    switch (*field.value) {
    case METHOD:
        return QObject::tr("How each will prove who it is");
    case SUITES_I:
        return QObject::tr("Which algorithms to use");
    case G_X:
        return usesKem(trace.parameters) ? QObject::tr("The Initiator's fresh encapsulation key")
                                         : QObject::tr("The Initiator's fresh public key");
    case G_Y:
        return usesKem(trace.parameters) ? QObject::tr("A fresh secret, encapsulated for that key")
                                         : QObject::tr("The Responder's fresh public key");
    case C_I:
        return QObject::tr("The Initiator's label for this connection");
    case C_R:
        return QObject::tr("The Responder's label for this connection");
    case ID_CRED_I:
        return isPsk ? QObject::tr("Which PSK is meant") : QObject::tr("Who the Initiator is");
    case ID_CRED_R:
        return QObject::tr("Who the Responder is");
    case Signature_or_MAC_2:
    case Signature_or_MAC_3:
        return signs(trace.parameters.method,
                     field.value == Signature_or_MAC_2 ? Role::Responder : Role::Initiator)
                   ? QObject::tr("The proof of that: a signature")
                   : QObject::tr("The proof of that: %1")
                         .arg(qs(trace.name(field.value == Signature_or_MAC_2 ? MAC_2 : MAC_3)));
    default:
        break;
    }
    if (field.value == CIPHERTEXT_2 || (isPsk && field.value == CIPHERTEXT_3))
        return QObject::tr("Encrypted");
    if (isPsk && field.name == "CIPHERTEXT_3B")
        return QObject::tr("Its tag proves that the sender has the PSK");
    if (isCiphertext(field))
        return QObject::tr("Encrypted, and closed by a tag");
    return isEad(*field.value) ? QObject::tr("Data for the application") : QString();
}

QString headReading(ByteView head, std::size_t length) {
    QStringList pairs;
    for (const std::uint8_t byte : head)
        pairs << qs(toHex(Bytes{byte}));
    return QObject::tr("%1 says: a string of %2").arg(pairs.join(' '), qs(counted(length, "byte")));
}

/// Cuts one stretch of bytes, a message or a plaintext, into rows.
class RowCutter {
public:
    RowCutter(const Lens& lens, MessageId message, ByteView bytes, std::size_t base)
        : lens_(lens), message_(message), bytes_(bytes), base_(base), done_(base) {}

    std::vector<ByteRow> cut(const std::vector<Field>& fields) && {
        for (const Field& field : fields)
            add(field);
        addUnread(base_ + bytes_.size());
        return std::move(rows_);
    }

private:
    ByteRow& addRow(QString name, QString meaning, Span span) {
        done_ = span.end();
        return rows_.emplace_back(ByteRow{.name = std::move(name),
                                          .meaning = std::move(meaning),
                                          .span = span,
                                          .bytes = slice(bytes_, {span.offset - base_, span.size}),
                                          .selection = {.message = message_, .span = span}});
    }

    void addUnread(std::size_t end) {
        if (end > done_)
            addRow(QObject::tr("Not read"), QObject::tr("These bytes fit no field"),
                   {done_, end - done_});
    }

    /// A byte string that only holds other fields has its head to itself.
    void addWrapper(const Field& field) {
        const std::size_t head = field.children.front().span.offset - field.span.offset;
        ByteRow& row = addRow(qs(field.name),
                              field.children.size() == 2 ? QObject::tr("Wraps the next two fields")
                                                         : QObject::tr("Wraps what follows"),
                              {field.span.offset, head});
        row.head = head;
        row.reading = headReading(row.bytes, field.span.size - head);
        row.selection = selectionOf(message_, field);
        row.lit = lens_.isLit(message_, field);
        for (const Field& inner : field.children)
            add(inner);
    }

    void add(const Field& field) {
        addUnread(field.span.offset);
        if (!field.value && !field.children.empty()) {
            addWrapper(field);
            return;
        }
        ByteRow& row = addRow(qs(field.name), meaningOf(field, *lens_.trace), field.span);
        row.meaning += extensionTitles(lens_, message_, field);
        row.selection = selectionOf(message_, field);
        row.lit = lens_.isLit(message_, field);
        const bool isString = field.text.starts_with("h'");
        if (isString && field.value && field.content.size() < row.bytes.size()) {
            row.head = row.bytes.size() - field.content.size();
            row.reading = headReading(ByteView(row.bytes).first(row.head), field.content.size());
        } else if (!isString && field.value) {
            // The notation has its comment between slashes.
            row.reading = shortened(field.text).section(" / ", 0, 0);
            bool isInteger = false;
            if (row.reading.toLongLong(&isInteger); isInteger)
                row.reading = QObject::tr("the integer %1").arg(row.reading);
        }
        // A ciphertext inside another stays one row.
        const Message& message = lens_.trace->messages[message_];
        if (isCiphertext(field) && field.value == valuesOf(message.kind).ciphertext &&
            lens_.decrypts(message_))
            row.plaintext = RowCutter(lens_, message_, message.plaintext.value(),
                                      field.span.end() - field.content.size())
                                .cut(field.children);
    }

    const Lens& lens_;
    MessageId message_;
    ByteView bytes_;
    std::size_t base_, done_;
    std::vector<ByteRow> rows_;
};

/// A check fails for a whole value, and not for the CBOR head in front of it.
Span valueAt(const std::vector<ByteRow>& rows, std::size_t offset) {
    for (const ByteRow& row : rows)
        if (row.span.contains(offset)) {
            const Span inner = valueAt(row.plaintext, offset);
            return inner.size > 0 ? inner
                                  : Span{row.span.offset + row.head, row.span.size - row.head};
        }
    return {};
}

} // namespace

std::vector<ByteRow> byteRowsOf(const Lens& lens, MessageId message) {
    return RowCutter(lens, message, lens.trace->messages.at(message).bytes, 0)
        .cut(lens.fieldsOf(message));
}

std::optional<Blame> blameOf(const Lens& lens, MessageId message) {
    for (Step step = 0; step < lens.trace->events.size(); ++step) {
        const Event& event = lens.trace->events[step];
        if (event.message != message || !event.fault || event.fault->id == FaultId::ErrorReceived ||
            !lens.sees(step))
            continue;
        const Fault& fault = *event.fault;
        const bool observed = lens.trace->observed;
        Span span{fault.offset, std::max<std::size_t>(event.faultLength, 1)};
        if (!observed && fault.id == FaultId::CheckFailed)
            span = valueAt(byteRowsOf(lens, message), fault.offset);
        return Blame{qs(observed ? event.caption : fault.describe()), span};
    }
    return std::nullopt;
}

} // namespace edhoc::ui
