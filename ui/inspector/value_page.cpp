#include "ui/inspector/pages.h"

#include "engine/cbor/diagnostic.h"
#include "ui/controls/html.h"
#include "ui/inspector/extension_notes.h"

namespace edhoc::ui {
namespace {

using namespace html;

/// Longer values are cut on the page; Copy takes them whole.
constexpr std::size_t shownBytes = 512;

QString originOf(const Lens& lens, const TracedValue& known) {
    switch (known.origin) {
    case Origin::Own:
        return QObject::tr("its own");
    case Origin::Wire:
        return QObject::tr("from the wire");
    case Origin::Read:
        return QObject::tr("read from %1").arg(valueLink(lens, known.source.value()));
    case Origin::LookedUp:
        return known.source ? QObject::tr("looked up by %1").arg(valueLink(lens, *known.source))
                            : QObject::tr("public; it can try each device's");
    case Origin::Revealed:
        return QObject::tr("revealed");
    case Origin::Reused:
        return QObject::tr("it has the same bytes from elsewhere");
    case Origin::Derived:
        break;
    }
    return mono(escaped(known.rule->formula));
}

/// The formula, and the bytes that the holder put into it.
QString derivation(const Lens& lens, Value value, const Rule& rule, std::optional<Holder> holder) {
    QString text = paragraph(mono("<b>" + lens.name(value) + "</b> = " + escaped(rule.formula)) +
                             (lens.hasEditableFormulas()
                                  ? " " + link("edit:", QObject::tr("Edit&nbsp;this&nbsp;formula"))
                                  : QString()));
    if (rule.passThrough)
        text += paragraph(quiet(QObject::tr("Passed through unchanged in this method.")));
    text += "<table cellspacing=0 style='margin:0 0 5px 8px'>";
    for (const Value input : rule.inputs) {
        const TracedValue* known = holder ? lens.find(*holder, input) : nullptr;
        if (known == nullptr || isListed(input, *known))
            text += "<tr><td>" + valueLink(lens, input) + "&nbsp;&nbsp;</td><td valign=middle>" +
                    mono(known != nullptr ? lens.preview(input, known->bytes, 12) : "?") +
                    "</td></tr>";
    }
    return text + "</table>";
}

QString holders(const Lens& lens, Value value) {
    QString rows;
    for (const Holder holder : allHolders) {
        if (const TracedValue* known = lens.find(holder, value)) {
            const QString name = lens.name(holder).toHtmlEscaped();
            rows += "<tr><td><nobr>" +
                    (holder == Holder::Adversary ? tinted(name, theme().danger) : name) +
                    quiet(QObject::tr(", step %1").arg(known->step + 1)) +
                    "</nobr>&nbsp;&nbsp;</td><td>" + originOf(lens, *known) + "</td></tr>";
        }
    }
    return rows.isEmpty() ? rows
                          : "<table cellspacing=0 style='margin-bottom:5px'>" + rows + "</table>";
}

QString consumers(const Lens& lens, Value value) {
    QStringList links;
    for (const Rule& rule : lens.schedule()->rules())
        if (contains(rule.inputs, value) && !links.contains(valueLink(lens, rule.output)))
            links << valueLink(lens, rule.output);
    return links.isEmpty() ? QString()
                           : paragraph(quiet(QObject::tr("Goes into")) + " " + links.join(", "));
}

QString notationOf(const std::vector<Field>& fields, const Lens& lens) {
    QString text;
    for (const Field& field : fields) {
        const bool masked = spellsOut(field, [&](Value value) { return lens.masks(value); });
        text +=
            paragraph(quiet("/ " + escaped(field.name) + " /") + "<br>" +
                      mono(masked ? maskText() : escaped(field.text.substr(0, 2 * shownBytes))));
        if (!field.children.empty() && !(field.value && isEad(*field.value)))
            text += "<div style='margin-left:14px'>" + notationOf(field.children, lens) + "</div>";
    }
    return text;
}

} // namespace

QString valueLink(const Lens& lens, Value value) {
    return link(QString("value:%1").arg(static_cast<int>(value)), lens.name(value));
}

Page valuePage(const Lens& lens, Value value) {
    const ValueInfo& info = lens.trace->info(value);
    QStringList facts;
    if (!info.paperName.empty())
        facts << QObject::tr("%1 in Norrman, Sundararajan and Bruni").arg(qs(info.paperName));
    if (const std::string section = lens.trace->cite(info.section); !section.empty())
        facts << qs(section);
    QString text = paragraph(escaped(info.explanation) + " " + quiet(facts.join("; ")));

    const std::optional<Holder> holder = lens.holderOf(value);
    const TracedValue* known = lens.find(value);
    const std::span<const Rule> rules = lens.schedule()->rulesFor(value);
    std::optional<Holder> deriver =
        known != nullptr && known->rule != nullptr ? holder : std::nullopt;
    for (const Holder other : allHolders)
        if (const TracedValue* theirs = lens.find(other, value);
            !deriver && theirs != nullptr && theirs->rule != nullptr)
            deriver = other;
    if (deriver)
        text += derivation(lens, value, *lens.find(*deriver, value)->rule, deriver);
    else if (!rules.empty())
        text += derivation(lens, value, rules.front(), holder ? holder : lens.seenBy);

    // A field of another session's message has its own bytes.
    const std::optional<Bytes> bytes = lens.selectedBytes();
    if (bytes)
        text += paragraph(mono(hexPrefix(*bytes, bytes->size() > shownBytes ? 48 : shownBytes)) +
                          " " + quiet(qs(counted(bytes->size(), "byte"))));
    else
        text += paragraph(quiet(known != nullptr ? QObject::tr("Hidden.")
                                                 : QObject::tr("Not known at this step.")));
    if (lens.isErased(value))
        text += paragraph(QObject::tr("Its session has ended, so its owner has erased it."));
    return {lens.withOwner(value, lens.name(value)),
            text + extensionNotes(lens, value) + holders(lens, value) + consumers(lens, value)};
}

QString diagnosticPage(const Lens& lens) {
    const std::optional<Value> value = lens.selection.value;
    const std::optional<Bytes> bytes = lens.selectedBytes();
    const std::optional<MessageId> message = lens.selectedMessage();
    if (value && bytes && lens.trace->info(*value).notation == Notation::Cbor) {
        const QString notation = qs(cbor::diagnostic(*bytes));
        const auto limit = 4 * static_cast<qsizetype>(shownBytes);
        return paragraph(mono(
            (notation.size() > limit ? notation.left(limit) + u'…' : notation).toHtmlEscaped()));
    }
    return message ? notationOf(lens.fieldsOf(*message), lens) : QString();
}

} // namespace edhoc::ui
