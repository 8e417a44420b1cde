#include "ui/inspector/extension_notes.h"

#include "engine/ead/extensions.h"
#include "ui/controls/html.h"

namespace edhoc::ui {
namespace {

std::vector<ead::Extension> extensionsSeen(const Lens& lens, MessageId id,
                                           std::vector<Field> fields) {
    const auto mask = [&lens](const auto& self, std::vector<Field>& list) -> void {
        std::erase_if(list, [&](const Field& field) {
            return field.value && isEad(*field.value) && lens.masks(*field.value);
        });
        for (Field& field : list)
            self(self, field.children);
    };
    mask(mask, fields);
    const Message& message = lens.trace->messages.at(id);
    return ead::extensionsIn(message.kind, message.bytes, fields, lens.trace->definition());
}

/// `withFields` puts the name of its field before each.
QString notesOn(const std::vector<ead::Extension>& extensions, bool withFields) {
    constexpr std::size_t maxShown = 20;
    QString text;
    for (const ead::Extension& extension :
         std::span(extensions).first(std::min(extensions.size(), maxShown)))
        text += html::paragraph(
            (withFields ? html::quiet(escaped(extension.field + ": ")) : QString()) +
            escaped(extension.describe()));
    if (extensions.size() > maxShown)
        text += html::paragraph(
            html::quiet(QObject::tr("And %1 more.").arg(extensions.size() - maxShown)));
    return text;
}

} // namespace

QString extensionNotes(const Lens& lens, MessageId message) {
    return notesOn(extensionsSeen(lens, message, lens.fieldsOf(message)), true);
}

QString extensionNotes(const Lens& lens, Value selected) {
    const std::optional<MessageId> message = lens.selectedMessage();
    if (!message || !(isEad(selected) || selected == Value::SUITES_I))
        return {};
    const std::vector<Field> fields = lens.fieldsOf(*message);
    const Field* field = findField(fields, selected);
    return field != nullptr ? notesOn(extensionsSeen(lens, *message, {*field}), false) : QString();
}

QString extensionTitles(const Lens& lens, MessageId message, const Field& field) {
    constexpr qsizetype maxShown = 4;
    QStringList titles;
    // A ciphertext leaves it to the rows of its plaintext.
    if (!isCiphertext(field))
        for (const ead::Extension& extension : extensionsSeen(lens, message, {field}))
            if (titles.size() <= maxShown && !titles.contains(qs(extension.title())))
                titles << qs(extension.title());
    if (titles.size() > maxShown)
        titles.back() = u'…';
    return titles.isEmpty() ? QString() : ": " + titles.join(" · ");
}

} // namespace edhoc::ui
