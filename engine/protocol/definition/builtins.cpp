#include "engine/protocol/definition/builtins.h"

#include "engine/cbor/writer.h"
#include "engine/crypto/symmetric.h"
#include "engine/protocol/ephemeral.h"

namespace edhoc::definition {
namespace {

struct Builtin {
    std::string_view name;
    Op op;
    /// Empty for any number.
    std::optional<std::size_t> arity;
};

constexpr std::string_view unlessCorrelated = "unless_correlated";
constexpr auto builtins = std::to_array<Builtin>({{"H", Op::Hash, std::nullopt},
                                                  {"EDHOC_Extract", Op::Extract, 2},
                                                  {"EDHOC_Expand", Op::Expand, 3},
                                                  {"Sign", Op::Sign, 2},
                                                  {"Encrypt", Op::Encrypt, 4},
                                                  {"ECDH", Op::Agree, 2},
                                                  {"public", Op::PublicKey, 1},
                                                  {"compact", Op::Compact, 1},
                                                  {"length", Op::Length, 1},
                                                  {"long", Op::Long, 1},
                                                  {"padding", Op::Padding, 0},
                                                  {unlessCorrelated, Op::Sequence, 1}});

using SuiteConstant = std::pair<std::string_view, std::size_t>;

auto constantsOf(const CipherSuite& suite) {
    return std::to_array<SuiteConstant>(
        {{"hash_length", traitsOf(suite.hash).length},
         {"key_length", traitsOf(suite.aead).keyLength},
         {"iv_length", traitsOf(suite.aead).ivLength},
         {"mac_length", suite.macLength},
         {"oscore_key_length", traitsOf(suite.applicationAead).keyLength},
         {"aead_id", static_cast<std::size_t>(suite.aead)}});
}

std::size_t withHead(std::size_t size) {
    return cbor::Writer().unsignedInteger(size).take().size() + size;
}

/// In a sequence.
std::optional<std::size_t> encodedSize(const Formula& part) {
    if (part.type == Type::Integer)
        return part.isConstant() ? std::optional(cbor::Writer().integer(part.number).take().size())
                                 : std::nullopt;
    return part.size && part.type != Type::Cbor ? withHead(*part.size) : part.size;
}

std::optional<Role> ownerOf(const Formula& part, Value RoleValues::*member) {
    for (const Role role : {Role::Initiator, Role::Responder})
        if (part.op == Op::Operand && part.value == valuesOf(role).*member)
            return role;
    return std::nullopt;
}

class Composer {
public:
    Composer(Formula& whole, const Parameters& parameters)
        : whole_(whole), parts_(whole.parts), parameters_(parameters), suite_(parameters.suite()) {}

    void run() {
        whole_.type = Type::Bytes;
        switch (whole_.op) {
        case Op::Sequence:
        case Op::Wrapped:
        case Op::Array:
        case Op::Concatenation:
        case Op::Padding:
            return structure();
        case Op::Xor:
            return exclusive();
        case Op::Compact:
            return compact();
        case Op::Length:
            return length();
        case Op::Extract:
            requireBytes(0, 2);
            [[fallthrough]];
        case Op::Hash:
            return sized(traitsOf(suite_.hash).length);
        case Op::Expand:
        case Op::ForeignKdf:
            return expansion();
        case Op::Long:
            return sizedBy(parts_[1]);
        case Op::Encrypt:
            return encryption();
        default:
            return keyOperation();
        }
    }

private:
    void sized(std::size_t size) { whole_.size = whole_.nominal = size; }

    void sizedBy(const Formula& length) {
        if (length.type != Type::Integer || length.number < 0)
            throw Misfit{"a length must be an integer, 0 or more", {&length}};
        whole_.nominal = length.nominal;
        whole_.sizeOf = length.sizeOf;
        if (length.isConstant())
            whole_.size = length.nominal;
    }

    void requireBytes(std::size_t first, std::size_t end) const {
        for (const Formula& part : std::span(parts_).subspan(first, end - first))
            if (part.type == Type::Integer || part.type == Type::Text)
                throw Misfit{cat("bytes are wanted here, not ",
                                 part.type == Type::Integer ? "an integer" : "a text string",
                                 "; << >> around it gives its encoding"),
                             {&part}};
    }

    void structure() {
        const bool joins = whole_.op == Op::Concatenation;
        requireBytes(0, joins ? parts_.size() : 0);
        if (!joins && whole_.op != Op::Wrapped)
            whole_.type = Type::Cbor;
        std::optional<std::size_t> size = 0;
        for (const Formula& part : parts_) {
            const std::optional<std::size_t> own = joins ? part.size : encodedSize(part);
            size = size && own ? std::optional(*size + *own) : std::nullopt;
            whole_.nominal += own.value_or(part.type == Type::Integer ? 9 : part.nominal + 3);
        }
        // Only evaluation tells how many items a sequence adds to an array.
        if (whole_.op == Op::Array)
            size = size && std::ranges::count(parts_, Type::Cbor, &Formula::type) == 0
                       ? std::optional(*size + withHead(parts_.size()) - parts_.size())
                       : std::nullopt;
        whole_.size = whole_.op == Op::Padding ? std::nullopt : size;
    }

    void exclusive() {
        requireBytes(0, parts_.size());
        const Formula& first = parts_.front();
        for (const Formula& part : parts_) {
            if (part.size && first.size && part.size != first.size)
                throw Misfit{cat("XOR needs equal lengths, not ", *first.size, " and ", *part.size,
                                 " bytes"),
                             {&first, &part}};
            if (!(part.size && first.size) && (!part.sizeOf || part.sizeOf != first.sizeOf))
                throw Misfit{"XOR needs equal lengths; derive one side with length(NAME) of the "
                             "other",
                             {&first, &parts_.back()}};
        }
        whole_.size = first.size;
        whole_.sizeOf = first.sizeOf;
        whole_.nominal = first.nominal;
    }

    void compact() {
        if (!ownerOf(parts_[0], &RoleValues::idCred))
            throw Misfit{parameters_.method == Method::Psk
                             ? "only ID_CRED_PSK has a compact form"
                             : "only ID_CRED_I and ID_CRED_R have a compact form",
                         {&parts_.front()}};
        whole_.type = Type::Cbor;
        whole_.nominal = nominalInputSize;
    }

    void length() {
        requireBytes(0, 1);
        whole_.type = Type::Integer;
        whole_.nominal = parts_[0].nominal;
        whole_.sizeOf = parts_[0].sizeOf;
    }

    void expansion() {
        requireBytes(0, whole_.op == Op::Expand ? 2 : 1);
        sizedBy(parts_.back());
        if (whole_.size > maxExpandLength(suite_.hash))
            throw Misfit{cat("EDHOC_Expand gives at most ", maxExpandLength(suite_.hash),
                             " bytes, not ", *whole_.size),
                         {&parts_.back()}};
    }

    void encryption() {
        requireBytes(0, 4);
        const AeadTraits aead = traitsOf(suite_.aead);
        for (const bool isKey : {true, false})
            if (const Formula& part = parts_[isKey ? 0 : 1];
                part.size != (isKey ? aead.keyLength : aead.ivLength))
                throw Misfit{cat("in suite ", suite_.id, ", Encrypt takes ",
                                 isKey ? "a key of key_length = " : "a nonce of iv_length = ",
                                 isKey ? aead.keyLength : aead.ivLength, " bytes, not ",
                                 part.size ? cat(*part.size) : "a varying number"),
                             {&part}};
        whole_.nominal = parts_[3].nominal + aead.tagLength;
        if (parts_[3].size)
            whole_.size = whole_.nominal;
    }

    void requireUse(const Formula& key, Value RoleValues::*member, bool forSigning) const {
        if (const std::optional<Role> role = ownerOf(key, member);
            role && signs(parameters_.method, *role) != forSigning)
            throw Misfit{cat("in method ", static_cast<int>(parameters_.method), " the ",
                             nameOf(*role), "'s key is ", forSigning ? "not " : "",
                             "for signing; add 'when ", nameOf(*role).substr(0, 1),
                             forSigning ? " signs'" : " static'"),
                         {&key}};
    }

    void ephemeralPublicKey(Role owner) {
        const std::size_t ofInitiator = traitsOf(suite_.dhCurve).publicKeyLength;
        sized(owner == Role::Initiator ? ofInitiator : suite_.responseKeyLength());
        if (encapsulates(owner, suite_))
            whole_.parts.push_back(operandFor(
                Value::G_X, {.type = Type::Bytes, .size = ofInitiator, .nominal = ofInitiator},
                whole_.place));
    }

    void keyOperation() {
        const Formula& key = parts_[0];
        const std::optional<Role> ephemeral = ownerOf(key, &RoleValues::ephemeralKey);
        const std::optional<Role> longTerm = ownerOf(key, &RoleValues::privateKey);
        if (whole_.op == Op::Sign) {
            if (!longTerm)
                throw Misfit{"Sign takes SK_I or SK_R", {&key}};
            requireUse(key, &RoleValues::privateKey, true);
            requireBytes(1, 2);
            return sized(traitsOf(suite_.signatureCurve).signatureLength);
        }
        if (whole_.op == Op::PublicKey) {
            if (!ephemeral)
                throw Misfit{"public takes X or Y", {&key}};
            return ephemeralPublicKey(*ephemeral);
        }
        sized(suite_.usesKem() ? kemSecretLength : traitsOf(suite_.dhCurve).keyLength);
        if (suite_.usesKem() &&
            (!ephemeral ||
             ownerOf(parts_[1], &RoleValues::ephemeralPublicKey) != opposite(*ephemeral)))
            throw Misfit{cat("suite ", suiteName(suite_.id),
                             " has a KEM, which stands in for ECDH(X, G_Y) and for no other"),
                         {&key, &parts_[1]}};
        if (!ephemeral && !longTerm)
            throw Misfit{"ECDH takes a private key first: X, Y, SK_I or SK_R", {&key}};
        if (!ownerOf(parts_[1], &RoleValues::ephemeralPublicKey) &&
            !ownerOf(parts_[1], &RoleValues::publicKey))
            throw Misfit{"ECDH takes a public key second: G_X, G_Y, PK_I or PK_R", {&parts_[1]}};
        requireUse(key, &RoleValues::privateKey, false);
        requireUse(parts_[1], &RoleValues::publicKey, false);
    }

    Formula& whole_;
    const std::vector<Formula>& parts_;
    const Parameters& parameters_;
    const CipherSuite& suite_;
};

} // namespace

const std::vector<std::string>& builtinFunctions() {
    static const std::vector<std::string> names = [] {
        std::vector<std::string> all(builtins.size());
        std::ranges::transform(builtins, all.begin(), &Builtin::name);
        return all;
    }();
    return names;
}

const std::vector<std::string>& builtinConstants() {
    static const std::vector<std::string> names = [] {
        const auto constants = constantsOf(allSuites().front());
        std::vector<std::string> all(constants.size());
        std::ranges::transform(constants, all.begin(), &SuiteConstant::first);
        return all;
    }();
    return names;
}

std::string_view builtinNameOf(Op op) {
    const auto* found = std::ranges::find(builtins, op, &Builtin::op);
    return found != builtins.end() ? found->name : "";
}

Formula integerConstant(std::int64_t number, const Place& place) {
    return {.op = Op::Constant,
            .type = Type::Integer,
            .place = place,
            .number = number,
            .nominal = static_cast<std::size_t>(std::max<std::int64_t>(number, 0))};
}

std::optional<std::int64_t> builtinConstant(std::string_view name, const CipherSuite& suite) {
    for (const auto& [known, number] : constantsOf(suite))
        if (known == name)
            return static_cast<std::int64_t>(number);
    return std::nullopt;
}

Formula inputOperand(Value value, const Parameters& parameters, const Place& place) {
    Formula input{.type = infoOf(value).notation == Notation::Cbor ? Type::Cbor : Type::Bytes,
                  .nominal = nominalInputSize};
    for (const Role role : {Role::Initiator, Role::Responder}) {
        const RoleValues& own = valuesOf(role);
        if (value == own.connectionId)
            input.type = Type::Identifier;
        if (value == own.ephemeralKey)
            input.size = ephemeralKeyLength(role, parameters.suite());
        if (value == own.privateKey)
            input.size = traitsOf(parameters.authenticationCurve(role)).keyLength;
        if (value == own.publicKey)
            input.size = traitsOf(parameters.authenticationCurve(role)).publicKeyLength;
    }
    input.nominal = input.size.value_or(nominalInputSize);
    return operandFor(value, input, place);
}

void compose(Formula& whole, const Parameters& parameters) {
    Composer(whole, parameters).run();
    if (whole.type != Type::Integer && whole.nominal > maxDerivedSize)
        throw Misfit{
            cat("the result would be longer than the limit of ", maxDerivedSize, " bytes")};
    if (whole.op == Op::Length && whole.parts.front().size)
        whole = integerConstant(static_cast<std::int64_t>(*whole.parts.front().size), whole.place);
}

void applyBuiltin(const std::string& name, Formula& whole, const Parameters& parameters) {
    const Builtin& builtin = *std::ranges::find(builtins, name, &Builtin::name);
    if (builtin.arity && whole.parts.size() != builtin.arity)
        throw Misfit{cat(name, " takes ", counted(*builtin.arity, "argument"), ", not ",
                         whole.parts.size())};
    whole.op = builtin.op;
    if (name != unlessCorrelated)
        return compose(whole, parameters);
    const std::optional<Role> receiver = ownerOf(whole.parts[0], &RoleValues::connectionId);
    if (!receiver)
        throw Misfit{"unless_correlated takes C_I or C_R", {&whole.parts.front()}};
    whole = parameters.addresses(*receiver) ? Formula(whole.parts[0]) : Formula{.size = 0};
}

std::optional<Value> partnerKeyOf(Value key) {
    using enum Value;
    for (const auto& [one, other] : {std::pair(X, G_X), {Y, G_Y}, {SK_I, PK_I}, {SK_R, PK_R}})
        if (key == one || key == other)
            return key == one ? other : one;
    return std::nullopt;
}

} // namespace edhoc::definition
