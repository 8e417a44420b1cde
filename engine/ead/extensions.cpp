#include "engine/ead/extensions.h"

#include "engine/ead/table.h"
#include "engine/protocol/conventions.h"
#include "engine/protocol/definition/definition.h"
#include "engine/protocol/layout_reader.h"

namespace edhoc::ead {
namespace {

bool applies(const Row& row, const Extension& extension, MessageKind kind) {
    const bool isCritical = extension.registry == Registry::EadLabel && extension.number < 0;
    // The lowest label has no positive counterpart, and its neighbour means as little.
    const std::int64_t number =
        isCritical ? -std::max(extension.number, -INT64_MAX) : extension.number;
    const auto holdsIt = [=](Numbers range) {
        return number >= range.first && number <= range.last;
    };
    return row.registry == extension.registry &&
           (row.numbers.empty() || std::ranges::any_of(row.numbers, holdsIt)) &&
           row.sign != (isCritical ? Sign::NonCritical : Sign::Critical) &&
           (row.messages.empty() || contains(row.messages, kind));
}

Extension interpreted(Extension extension, MessageKind kind, std::optional<ByteView> value) {
    const Content content(value);
    std::vector<Meaning>& meanings = extension.meanings;
    for (const Row& row : allRows())
        if (Fit fit = applies(row, extension, kind) ? row.shape(content) : std::nullopt)
            meanings.push_back({row.name, row.source, row.basis, std::move(*fit)});
    std::ranges::stable_sort(meanings, {}, &Meaning::basis);
    if (meanings.empty())
        return extension;
    const Basis best = meanings.front().basis;
    const Basis weakest = best == Basis::Number ? Basis::Shape : best;
    std::erase_if(meanings, [=](const Meaning& meaning) { return meaning.basis > weakest; });
    return extension;
}

class Finder {
public:
    Finder(MessageKind kind, ByteView message, const Definition& protocol)
        : kind_(kind), message_(message), protocol_(protocol) {}

    void visit(const std::vector<Field>& fields) {
        for (const Field& field : fields) {
            if (field.value && isEad(*field.value))
                addItems(field);
            else if (field.value == Value::SUITES_I || field.name == "SUITES_R")
                addSuites(field);
            else if (kind_ == MessageKind::Error && field.name == "ERR_CODE")
                addErrorCode(field);
            else
                visit(field.children);
        }
    }

    std::vector<Extension> found;

private:
    void addItems(const Field& field) {
        if (protocol_.conventions().ead != Convention::Rfc9528)
            return;
        // A fault is reported elsewhere, and leaves it open where the items begin and end.
        const Decoded decoded = decodeEad(kind_, field.content, protocol_);
        if (decoded.fields.empty() || decoded.ead.size() != field.children.size())
            return;
        for (std::size_t i = 0; i < decoded.ead.size(); ++i) {
            const auto& [label, value] = decoded.ead[i];
            found.push_back(interpreted(
                {Registry::EadLabel, label, field.name, field.children[i].span, {}}, kind_, value));
        }
    }

    /// Only those that the table has: the others are spoken of where suites are negotiated.
    void addSuites(const Field& field) {
        const Content list(field.value ? ByteView(field.content) : bytesOf(field));
        if (list.items.empty())
            return;
        const cbor::Item& whole = list.items.front();
        for (const cbor::Item& suite : whole.isInteger() ? list.items : whole.children) {
            const Span span{field.span.offset + suite.span.offset, suite.span.size};
            Extension extension = interpreted(
                {Registry::CipherSuite, suite.integer().value_or(0), field.name, span, {}}, kind_,
                std::nullopt);
            if (!extension.meanings.empty())
                found.push_back(std::move(extension));
        }
    }

    void addErrorCode(const Field& field) {
        const std::int64_t code = cbor::parse(bytesOf(field)).integer().value_or(0);
        // RFC 9528, 6 and 10.4 define or reserve these.
        if ((code < 0 || code > 3) && code != 23)
            found.push_back(
                interpreted({Registry::ErrorCode, code, field.name, {0, message_.size()}, {}},
                            kind_, message_.subspan(field.span.end())));
    }

    [[nodiscard]] ByteView bytesOf(const Field& inClear) const {
        return message_.subspan(inClear.span.offset, inClear.span.size);
    }

    MessageKind kind_;
    ByteView message_;
    const Definition& protocol_;
};

std::string subjectOf(const Extension& extension) {
    return cat(extension.registry == Registry::CipherSuite ? "suite "
               : extension.registry == Registry::ErrorCode ? "error code "
               : extension.number < 0                      ? "critical label "
                                                           : "label ",
               extension.number);
}

std::string phraseOf(const Meaning& meaning) {
    constexpr std::size_t maxShown = 12;
    std::vector<std::string> parts;
    for (const Part& part :
         std::span(meaning.parts).first(std::min(meaning.parts.size(), maxShown)))
        parts.push_back(cat(part.name, " ", part.text));
    if (meaning.parts.size() > maxShown)
        parts.push_back(cat("and ", meaning.parts.size() - maxShown, " more"));
    return cat(meaning.name, " (", meaning.source, ")", parts.empty() ? "" : ", with ",
               join(parts, ", "));
}

const char* groundOf(Basis basis) {
    return basis == Basis::Shape ? "shape" : basis == Basis::Place ? "place" : "number";
}

} // namespace

std::string Extension::title() const {
    if (meanings.empty())
        return subjectOf(*this);
    return cat(meanings.front().name, meanings.front().isGuess() ? "?" : "");
}

std::string Extension::describe() const {
    std::string text = "The " + subjectOf(*this);
    if (meanings.empty())
        return text + " is unassigned, and nothing known fits it.";
    if (!meanings.front().isGuess())
        return cat(text, " is ", phraseOf(meanings.front()), ".");
    text += " is unassigned.";
    for (const Meaning& meaning : meanings)
        text += cat(&meaning == &meanings.front() ? " A guess" : " Another guess", ", by its ",
                    groundOf(meaning.basis), ": ", phraseOf(meaning), ".");
    return text;
}

std::vector<Extension> extensionsIn(MessageKind kind, ByteView message,
                                    const std::vector<Field>& fields, const Definition& protocol) {
    Finder finder(kind, message, protocol);
    finder.visit(fields);
    return std::move(finder.found);
}

std::vector<std::int64_t> greaseNumbers(Registry registry) {
    std::vector<std::int64_t> all;
    for (const Row& row : allRows())
        if (row.registry == registry && row.name == "GREASE")
            std::ranges::transform(row.numbers, std::back_inserter(all), &Numbers::first);
    return all;
}

} // namespace edhoc::ead
