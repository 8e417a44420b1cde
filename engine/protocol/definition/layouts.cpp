// Reads a sender's formulas backwards, as far as they can be undone.

#include "engine/protocol/definition/compiled.h"

namespace edhoc::definition {
namespace {

using Form = Slot::Kind;

/// Names can be used over and over, so a short text could have a layout of any size.
constexpr std::size_t maxSlots = 256;
constexpr std::size_t maxCiphertexts = 8;

class Layouter {
public:
    Layouter(Workpiece& work, MessageKind kind) : work_(work), message_(valuesOf(kind)) {}

    void run() {
        layOutWhole(message_.message);
        if (message_.message != Value::message_1)
            return;
        const Slot& whole = work_.layouts.at(Value::message_1);
        if (whole.kind != Form::Sequence || whole.children.size() < 2 ||
            whole.children[0].value != Value::METHOD || whole.children[1].value != Value::SUITES_I)
            work_.content.blame({work_.placeOf(Value::message_1)},
                                cat("message_1 must begin with ", nameOf(Value::METHOD),
                                    ", SUITES_I, which say how to read the rest"));
    }

private:
    [[nodiscard]] std::string nameOf(Value value) const { return work_.content.nameOf(value); }

    [[noreturn]] void fail(const Formula& part, const std::string& cause) const {
        std::vector<Place> places = trail_;
        if (part.op == Op::Operand && !part.place.isUsers())
            places.push_back(work_.placeOf(part.value));
        places.push_back(part.place);
        work_.content.blame(places,
                            cat("the ", edhoc::nameOf(opposite(message_.sender)), " cannot take ",
                                nameOf(message_.message), " apart: ", cause));
    }

    [[nodiscard]] bool isProof(Value value) const {
        return value == valuesOf(message_.sender).proof || value == valuesOf(message_.sender).mac ||
               (work_.formulaOf(value) != nullptr && work_.formulaOf(value)->op == Op::Sign);
    }

    /// Whether the value is only its parts, or another value, under a name. Signature_or_MAC_x
    /// keeps its name where it stands for the MAC.
    [[nodiscard]] bool isTransparent(Value value) const {
        const Formula* own = work_.formulaOf(value);
        if (own == nullptr || own->op != Op::Operand)
            return own != nullptr && (own->isStructure() || own->isConstant());
        return !isProof(own->value) || isTransparent(own->value) ||
               work_.formulaOf(own->value)->op == Op::Sign;
    }

    /// Calls `lay` with what the formula is, under any names.
    template <typename Lay>
    void through(const Formula& formula, const Lay& lay) {
        if (++slots_ > maxSlots)
            fail(formula, cat("it has more than the limit of ", maxSlots, " parts"));
        if (formula.op != Op::Operand || !isTransparent(formula.value))
            return lay(formula);
        const bool wasInProof = std::exchange(inProof_, inProof_ || isProof(formula.value));
        trail_.push_back(work_.placeOf(formula.value));
        through(*work_.formulaOf(formula.value), lay);
        trail_.pop_back();
        inProof_ = wasInProof;
    }

    /// A message or a plaintext.
    void layOutWhole(Value value) {
        if (work_.layouts.contains(value))
            return;
        const Formula* own = work_.formulaOf(value);
        const bool isMessage = value == message_.message;
        if (own != nullptr && (isMessage || own->isStructure()))
            work_.composedOnly.insert(value);
        Formula whole{.op = Op::Operand, .type = Type::Bytes, .value = value};
        if (own != nullptr)
            whole = operandFor(value, *own, work_.placeOf(value));
        else if (infoOf(value).notation == Notation::Cbor)
            whole.type = Type::Cbor;
        work_.layouts[value] = range(whole);
    }

    Slot range(const Formula& formula) {
        Slot slot;
        through(formula, [&](const Formula& part) {
            if (part.isConstant()) {
                slot = {.kind = Form::ConstantBytes, .constant = part.bytes};
            } else if (part.op == Op::Concatenation) {
                slot = joined(part);
            } else if (part.op == Op::Operand && part.type != Type::Cbor) {
                slot = leaf(Form::Raw, part);
            } else {
                slot = sequence(Form::Sequence, part.op == Op::Wrapped ? std::span(part.parts)
                                                                       : std::span(&part, 1));
            }
            slot.length = part.size;
        });
        return slot;
    }

    Slot joined(const Formula& formula) {
        Slot slot{Form::Joined};
        const Formula* varying = nullptr;
        for (const Formula& part : formula.parts) {
            if (!part.size && varying != nullptr)
                fail(part, cat("neither ", textOf(*varying, work_.content, work_.setting), " nor ",
                               textOf(part, work_.content, work_.setting),
                               " has a known length; make one a byte string in a sequence"));
            varying = part.size ? varying : &part;
            slot.children.push_back(range(part));
        }
        return slot;
    }

    Slot sequence(Form kind, std::span<const Formula> parts) {
        Slot slot{kind};
        for (const Formula& part : parts)
            addItems(part, slot.children);
        return slot;
    }

    void addItems(const Formula& formula, std::vector<Slot>& items) {
        through(formula, [&](const Formula& part) {
            if (part.op == Op::Sequence) {
                for (const Formula& inner : part.parts)
                    addItems(inner, items);
                return;
            }
            if (!items.empty() && items.back().kind == Form::Ead)
                fail(part, cat("?", nameOf(*items.back().value),
                               " must come last, because nothing tells where it ends"));
            items.push_back(item(part));
        });
    }

    Slot item(const Formula& part) {
        if (part.isConstant())
            return {.kind = Form::ConstantItem, .constant = encodingOf(part, work_.setting)};
        if (part.op == Op::Padding)
            return {Form::Padding};
        if (part.op == Op::Array)
            return sequence(Form::Array, part.parts);
        if (part.op == Op::Compact)
            return leaf(Form::CompactIdCred, part.parts[0]);
        if (part.type == Type::Bytes)
            return {.kind = Form::String, .children = {range(part)}};
        if (part.type == Type::Identifier)
            return leaf(Form::Identifier, part);
        return leaf(isEad(part.value) ? Form::Ead : Form::Item, part);
    }

    Slot leaf(Form kind, const Formula& part) {
        const Value value = part.value;
        if (isEad(value) && value != message_.ead)
            fail(part, cat(nameOf(value), " belongs to another message"));
        if (inProof_ || isProof(value))
            work_.proofs.insert(value);
        if (const Formula* own = work_.formulaOf(value)) {
            const bool opens =
                own->op == Op::Xor || (own->op == Op::Encrypt && !own->parts[3].isConstant());
            if (opens || own->op == Op::PublicKey ||
                (isProof(value) && value != valuesOf(message_.sender).mac))
                work_.composedOnly.insert(value);
            if (opens)
                open(part, *own);
            if (own->op == Op::Operand)
                exposeMac(value, *own);
        }
        return {kind, value};
    }

    /// Who reads Signature_or_MAC_x has MAC_x. That matters only if something else is made of it.
    void exposeMac(Value value, const Formula& mac) {
        for (const auto& [other, formula] : work_.formulas)
            if (other != value && contains(formula.inputs(), mac.value)) {
                work_.openings.push_back({value, mac.value, operandFor(value, mac, mac.place)});
                return;
            }
    }

    /// Of an exclusive or: the part that was most likely meant to be hidden.
    [[nodiscard]] int likelihoodOfPlaintext(const Formula& part) const {
        if (part.isConstant())
            return 0;
        const Formula* own = work_.formulaOf(part.value);
        if (part.sizeOf == part.value && !part.size)
            return 4;
        return own == nullptr || isTransparent(part.value) || isProof(part.value) ? 3
               : own->op == Op::Expand || own->op == Op::Long                     ? 1
                                                                                  : 2;
    }

    void open(const Formula& ciphertext, const Formula& own) {
        if (work_.openingOf(ciphertext.value) != nullptr)
            return;
        if (++ciphertexts_ > maxCiphertexts)
            fail(ciphertext, cat("it has more than the limit of ", maxCiphertexts, " ciphertexts"));
        std::vector<std::size_t> hidden;
        for (std::size_t i = own.op == Op::Encrypt ? 3 : 0; i < own.parts.size(); ++i)
            if (!own.parts[i].isConstant())
                hidden.push_back(i);
        if (hidden.empty()) {
            work_.composedOnly.erase(ciphertext.value);
            return;
        }
        std::ranges::stable_sort(hidden, std::greater(), [&](std::size_t i) {
            return likelihoodOfPlaintext(own.parts[i]);
        });
        // Whoever knows the plaintext gets the pad, which is news only if that is more than a pad.
        std::erase_if(hidden, [&, plaintext = hidden.front()](std::size_t i) {
            return i != plaintext && !own.parts[i].size;
        });
        for (const std::size_t i : hidden) {
            Formula inverse = own;
            inverse.call.reset();
            inverse.parts[i] = ciphertext;
            inverse.op = own.op == Op::Encrypt ? Op::Decrypt : Op::Xor;
            work_.openings.push_back(
                {ciphertext.value, own.parts[i].value, std::move(inverse),
                 own.op == Op::Encrypt ? traitsOf(work_.setting.suite.aead).tagLength : 0});
        }
        trail_.push_back(work_.placeOf(ciphertext.value));
        layOutWhole(own.parts[hidden.front()].value);
        trail_.pop_back();
    }

    Workpiece& work_;
    const MessageValues& message_;
    /// The lines that led here.
    std::vector<Place> trail_;
    std::size_t slots_ = 0, ciphertexts_ = 0;
    bool inProof_ = false;
};

} // namespace

void layOut(Workpiece& work) {
    for (const MessageKind kind : handshakeMessages)
        if (work.formulas.contains(valuesOf(kind).message))
            Layouter(work, kind).run();
}

} // namespace edhoc::definition
