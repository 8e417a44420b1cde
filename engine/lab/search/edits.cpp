#include "engine/lab/search/edits.h"

#include "engine/protocol/conventions.h"
#include "engine/protocol/plan.h"

namespace edhoc::search {
namespace {

using enum Value;

class Editor {
public:
    Editor(const Party& author, MessageKind kind, const Household& household, const Bytes& ownKey)
        : known_(*author.knowledge()), kind_(kind), household_(household), ownKey_(ownKey),
          message_(known_.at(valuesOf(kind).message)),
          conventions_(known_.schedule()->definition().conventions()) {}

    std::vector<Bytes> run() && {
        visit(dissect(kind_, message_, known_.parameters().profile, &known_), true);
        return std::move(edits_);
    }

private:
    void visit(const std::vector<Field>& fields, bool inClear) {
        for (const Field& field : fields) {
            const PlanStep* opening =
                field.value
                    ? known_.schedule()->planFor(kind_).find(PlanStep::Kind::Decrypt, field.value)
                    : nullptr;
            if (opening == nullptr || !opening->proves)
                visit(field.children, inClear && opening == nullptr);
            if (field.value)
                replace(field, inClear);
        }
    }

    void replace(const Field& field, bool inClear) {
        const Value value = *field.value;
        if (value == C_I || value == C_R) {
            const Bytes other =
                otherChoicesIn(value == C_I ? MessageKind::Message1 : MessageKind::Message2,
                               household_)
                    .front()
                    .second;
            flip(field, encodeIdentifier(field.content, conventions_),
                 encodeIdentifier(other, conventions_), other);
        } else if (value == ID_CRED_I || value == ID_CRED_R) {
            for (const Bytes& other :
                 namesFor(value == ID_CRED_I ? Role::Initiator : Role::Responder))
                flip(field, encodeCompactIdCred(field.content, conventions_),
                     encodeCompactIdCred(other, conventions_), other);
        } else if (value == G_X || (value == G_Y && !known_.parameters().suite().usesKem())) {
            flip(field, field.content, ownKey_, ownKey_);
        } else if (value == SUITES_I && inClear && kind_ == MessageKind::Message1) {
            const ByteView whole = message_;
            edits_.push_back(concat({whole.first(field.span.offset),
                                     otherChoicesIn(kind_, household_).back().second,
                                     whole.subspan(field.span.end())}));
        }
    }

    /// Each ID_CRED_x that the household has for the role.
    [[nodiscard]] std::vector<Bytes> namesFor(Role role) const {
        const Parameters& parameters = known_.parameters();
        std::vector<Bytes> names;
        for (const Device device : allOf<Device>()) {
            if (parameters.method != Method::Psk)
                names.push_back(household_.identity(device, role, parameters.suiteId).idCred);
            for (const Device called : allOf<Device>())
                if (const Psk* psk = household_.psk(device, called))
                    names.push_back(psk->idCred);
        }
        return names;
    }

    /// The adversary knows or guesses the old value, so the same bits flip in clear and under XOR.
    /// A field has the value in its encoding, or else ends in its bare bytes.
    void flip(const Field& field, const Bytes& oldEncoding, const Bytes& newEncoding,
              const Bytes& newContent) {
        const bool isEncoded = field.span.size == oldEncoding.size();
        const Bytes& before = isEncoded ? oldEncoding : field.content;
        const Bytes& after = isEncoded ? newEncoding : newContent;
        if (before.size() != after.size() || before.size() > field.span.size || before == after)
            return;
        Bytes& edited = edits_.emplace_back(message_);
        for (std::size_t i = 0, at = field.span.end() - before.size(); i < before.size(); ++i)
            edited.at(at + i) ^= static_cast<std::uint8_t>(before[i] ^ after[i]);
    }

    const Knowledge& known_;
    MessageKind kind_;
    const Household& household_;
    const Bytes &ownKey_, &message_;
    const Conventions& conventions_;
    std::vector<Bytes> edits_;
};

} // namespace

std::vector<std::pair<Value, Bytes>> otherChoicesIn(MessageKind kind, const Household& household) {
    // The household's are 0a and 0b.
    if (kind == MessageKind::Message2)
        return {{C_R, {0x0d}}};
    if (kind != MessageKind::Message1)
        return {};
    const Settings& settings = household.settings();
    // A preferred suite that the Responder lacks, so that it goes on with the selected one.
    return {{C_I, {0x0c}},
            {SUITES_I,
             encodeSuitesI({settings.suite == 0 ? 1 : 0, settings.suite}, settings.revision)}};
}

std::vector<Bytes> editsOf(const Party& author, MessageKind kind, const Household& household,
                           const Bytes& ownKey) {
    return Editor(author, kind, household, ownKey).run();
}

} // namespace edhoc::search
