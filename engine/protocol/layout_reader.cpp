#include "engine/protocol/layout_reader.h"

#include "engine/cbor/diagnostic.h"
#include "engine/protocol/definition/compiled.h"
#include "engine/protocol/field_reader.h"

namespace edhoc {
namespace {

using Form = Slot::Kind;

/// Reads one range of bytes. Offsets are relative to it.
class RangeReader {
public:
    RangeReader(FieldReader::Source source, const Parameters& parameters, Decoded& result,
                std::string name)
        : source_(source), parameters_(parameters), result_(result), name_(std::move(name)) {}

    void read(const Slot& layout, bool isMessage) {
        FieldReader::read(source_, result_, [&](FieldReader& in) {
            const bool isSequence = layout.kind == Form::Sequence || layout.kind == Form::Array;
            if (!isSequence)
                return readBytes(in, layout, {0, source_.input.size()}, name_, 0, result_.fields);
            if (isMessage && !layout.children.empty() && layout.children[0].kind != Form::Array)
                refuseArray(in, source_.kind);
            readItems(in, layout.children);
        });
    }

    void readItems(FieldReader& in, std::span<const Slot> slots) {
        for (const Slot& slot : slots)
            readItem(in, slot);
        // A second item explains a missing ciphertext, so it is reported first.
        in.end();
        if (shortage_)
            in.stop(FaultId::MissingItem, shortage_->field, shortage_->offset, shortage_->reason);
    }

    static void refuseArray(FieldReader& in, MessageKind kind) {
        if (in.nextType() == cbor::Type::Array)
            in.stop(FaultId::MessageAsArray, nameOf(kind), 0,
                    "a message is a CBOR sequence, with no array around its fields");
    }

private:
    static std::string labelOf(const FieldReader& in, const Slot& slot) {
        std::vector<Value> values;
        slot.collect(values);
        std::vector<std::string> names;
        for (const Value value : values)
            if (!isEad(value) || values.size() == 1)
                names.push_back(in.nameOf(value));
        return names.empty() ? "constant" : join(names, "_");
    }

    void readItem(FieldReader& in, const Slot& slot) {
        switch (slot.kind) {
        case Form::Identifier:
            in.connectionId(in.nameOf(*slot.value), slot.value);
            return;
        case Form::CompactIdCred:
            return in.idCred(*slot.value);
        case Form::Ead:
            return in.ead();
        case Form::Padding:
            return in.padding();
        case Form::ConstantItem:
            return readConstant(in, slot);
        case Form::Item:
            in.add(*slot.value, *slot.value == Value::ID_CRED_I || *slot.value == Value::ID_CRED_R
                                    ? in.item(in.nameOf(*slot.value), cbor::Type::Map)
                                    : in.item(in.nameOf(*slot.value)));
            return;
        default:
            return readContainer(in, slot);
        }
    }

    void readConstant(FieldReader& in, const Slot& slot) const {
        const cbor::Item item = in.item("constant");
        const Field& field = in.add("constant", item);
        if (slice(source_.input, item.span) != slot.constant)
            in.stop(FaultId::WrongType, field.name, item.span.offset,
                    cat("expected ", cbor::diagnostic(slot.constant), ", found ",
                        field.text.substr(0, 60)));
    }

    void readContainer(FieldReader& in, const Slot& slot) {
        const bool isArray = slot.kind == Form::Array;
        const Slot& content = isArray ? slot : slot.children.front();
        if (content.kind == Form::Raw) {
            const Field& field = in.byteString(*content.value);
            return checkProofLength(in, content, field);
        }
        const std::string name = isArray ? cat("[", labelOf(in, slot), "]") : labelOf(in, slot);
        const cbor::Item item = in.item(name, isArray ? cbor::Type::Array : cbor::Type::ByteString);
        const Span inside{item.span.offset + item.headSize,
                          item.span.size - item.headSize - (item.indefinite ? 1 : 0)};
        readBytes(in, content, inside, name, item.span.offset, in.add(name, item).children);
    }

    void checkProofLength(FieldReader& in, const Slot& slot, const Field& proof) const {
        const Role sender = valuesOf(source_.kind).sender;
        if (slot.value != valuesOf(sender).proof || !slot.length ||
            slot.length == proof.content.size())
            return;
        const bool signature = signs(parameters_.method, sender);
        in.note(signature ? FaultId::WrongSignatureLength : FaultId::WrongMacLength, proof.name,
                proof.span.offset - source_.base,
                cat("a ", signature ? "signature" : "MAC", " in suite ", parameters_.suiteId,
                    " has ", *slot.length, " bytes, not ", proof.content.size()),
                {"9.8", "3.4"});
    }

    /// `name` and `start` are those of the field that the bytes are in.
    void readBytes(FieldReader& in, const Slot& slot, Span span, const std::string& name,
                   std::size_t start, std::vector<Field>& fields) {
        if (slot.kind == Form::Raw) {
            fields.push_back(in.part(*slot.value, span));
        } else if (slot.kind == Form::Joined) {
            readJoined(in, slot, span, name, start, fields);
        } else if (slot.kind == Form::ConstantBytes) {
            const Bytes found = slice(source_.input, span);
            fields.push_back({"constant",
                              {source_.base + span.offset, span.size},
                              cat("h'", toHex(found), "'")});
            if (found != slot.constant)
                in.stop(FaultId::WrongType, "constant", span.offset,
                        cat("expected h'", toHex(slot.constant), "', found ",
                            fields.back().text.substr(0, 60)));
        } else {
            readNested(in, slot, span, name, fields);
        }
    }

    void readNested(FieldReader& in, const Slot& slot, Span span, const std::string& name,
                    std::vector<Field>& fields) {
        FieldReader::Source source = source_;
        source.input = source.input.subspan(span.offset, span.size);
        source.base += span.offset;
        Decoded inner;
        RangeReader(source, parameters_, inner, name).read(slot, false);
        std::ranges::move(inner.fields, std::back_inserter(fields));
        std::ranges::move(inner.ead, std::back_inserter(result_.ead));
        for (const Fault& fault : inner.faults)
            in.note(fault.id, fault.field, fault.offset - source_.base, fault.reason,
                    fault.section);
        if (const Fault* last = inner.whole ? nullptr : &inner.faults.back())
            in.stop(last->id, last->field, last->offset - source_.base, last->reason);
    }

    void readJoined(FieldReader& in, const Slot& slot, Span span, const std::string& name,
                    std::size_t start, std::vector<Field>& fields) {
        std::size_t fixed = 0;
        std::vector<std::string> names;
        const Slot* varying = nullptr;
        for (const Slot& part : slot.children) {
            fixed += part.length.value_or(0);
            if (part.length)
                names.push_back(labelOf(in, part));
            else
                varying = &part;
        }
        const auto takes = [&] {
            return cat(listOf(names), names.size() == 1 ? " takes " : " take ", fixed, " bytes");
        };
        if (varying == nullptr && span.size != fixed)
            in.stop(span.size < fixed ? FaultId::MissingItem : FaultId::SurplusItem, name, start,
                    cat(takes(), ", not ", span.size));
        const bool mayBeEmpty = varying == nullptr || varying->kind != Form::Raw ||
                                varying->value == Value::C_I || varying->value == Value::C_R;
        if (span.size < fixed + (mayBeEmpty ? 0 : 1))
            shortage_ = {FaultId::MissingItem,
                         source_.kind,
                         name,
                         start,
                         cat(takes(), ", so ", span.size, " leave no ", labelOf(in, *varying)),
                         {}};
        for (std::size_t i = 0, at = span.offset; span.size >= fixed && i < slot.children.size();
             ++i) {
            const Span part{at, slot.children[i].length.value_or(span.size - fixed)};
            readBytes(in, slot.children[i], part, name, start, fields);
            at = part.end();
        }
        if (shortage_ && &fields == &result_.fields)
            in.stop(FaultId::MissingItem, name, start, shortage_->reason);
    }

    FieldReader::Source source_;
    const Parameters& parameters_;
    Decoded& result_;
    std::string name_;
    std::optional<Fault> shortage_;
};

std::optional<Parameters> readMethod(FieldReader& in, const Profile& profile,
                                     DecodedMessage1& result) {
    const std::string name = in.nameOf(Value::METHOD);
    const cbor::Item item = in.item(name);
    const std::int64_t number = in.integer(item, name);
    Field& field = in.add(Value::METHOD, item);
    const bool hasCorr = profile.revision == Revision::Draft00;
    const std::int64_t method = hasCorr ? number / 4 : number;
    result.methodNumber = method;
    const Definition& protocol = definitionOf(profile);
    const bool isPsk = protocol.hasPsk();
    if (number < 0 || method > (isPsk ? 4 : 3)) {
        in.note(FaultId::UnknownMethod, name, item.span.offset,
                cat(number, " is none of the methods 0 to ", isPsk ? 4 : 3), {"3.2", "4.2.1"});
        return std::nullopt;
    }
    if (!contains(protocol.methods(), static_cast<Method>(method))) {
        in.note(FaultId::UnsupportedMethod, name, item.span.offset,
                cat(protocol.title(), " has method 4 only, not ", number), {"3.2", "", "5.1"});
        return std::nullopt;
    }
    Parameters parameters{profile, static_cast<Method>(method)};
    if (hasCorr)
        parameters.corr = static_cast<Correlation>(number % 4);
    field.text += cat(" / ", nameOf(parameters.method),
                      hasCorr ? ", corr " + nameOf(parameters.corr) : "", " /");
    return parameters;
}

SuiteId readSuitesI(FieldReader& in, Revision revision, DecodedMessage1& result) {
    std::vector<SuiteId> suites = in.suites("SUITES_I", Value::SUITES_I);
    if (revision == Revision::Rfc9528 || suites.size() == 1) {
        result.preferred.assign(suites.begin(), suites.end() - 1);
        return suites.back();
    }
    const auto listed = std::find(suites.begin() + 1, suites.end(), suites.front());
    if (suites.size() < 3 || listed == suites.end())
        in.stop(FaultId::MissingItem, "SUITES_I", result.fields.back().span.offset,
                "the selected suite must be followed by two or more supported ones, itself among "
                "them");
    result.preferred.assign(suites.begin() + 1, listed);
    return suites.front();
}

} // namespace

DecodedMessage1 decodeMessage1(ByteView message, const Profile& profile) {
    DecodedMessage1 result;
    const FieldReader::Source source{
        MessageKind::Message1, profile.revision, message, infoOf(Value::message_1).section, 0,
        &definitionOf(profile)};
    FieldReader::read(source, result, [&](FieldReader& in) {
        // These two say by which layout the rest is read.
        RangeReader::refuseArray(in, MessageKind::Message1);
        std::optional<Parameters> known = readMethod(in, profile, result);
        Parameters parameters = known.value_or(Parameters{profile});
        result.selected = parameters.suiteId = readSuitesI(in, profile.revision, result);
        if (known)
            result.parameters = parameters;
        const auto compiled = definition::nearestCompiled(parameters);
        const Slot& layout = compiled->plans.at(MessageKind::Message1).steps.front().layout;
        RangeReader(source, parameters, result, "message_1")
            .readItems(in, std::span(layout.children).subspan(2));
    });
    return result;
}

Decoded decodeLayout(MessageKind kind, const PlanStep& split, ByteView bytes, std::size_t offset,
                     const Parameters& parameters) {
    if (split.value == Value::message_1)
        return std::move(decodeMessage1(bytes, parameters.profile));
    const Definition& definition = definitionOf(parameters);
    Decoded result;
    RangeReader({kind, parameters.profile.revision, bytes, definition.infoOf(split.value).section,
                 offset, &definition},
                parameters, result, definition.nameOf(split.value))
        .read(split.layout, !split.other);
    return result;
}

bool isErrorInPlaceOf(MessageKind kind, ByteView message, const Parameters& parameters) {
    if (kind == MessageKind::Message1 || !isErrorMessage(message, parameters.profile.revision))
        return false;
    const Decoded expected = decodeMessage(kind, message, parameters);
    if (!expected.whole)
        return true;
    // Bare bytes can be read as anything, so there a flawless error with a known code decides.
    const auto compiled = definition::nearestCompiled(parameters);
    return compiled->plans.at(kind).steps.front().layout.kind != Form::Sequence &&
           message.front() >= 1 && message.front() <= 3 &&
           decodeError(message, parameters.profile.revision).faults.empty();
}

Decoded decodeEad(MessageKind kind, ByteView ead, const Definition& definition) {
    Decoded result;
    FieldReader::read(
        {kind, definition.revision(), ead, infoOf(Value::EAD_1).section, 0, &definition}, result,
        [](FieldReader& in) { in.ead(); });
    return result;
}

} // namespace edhoc
