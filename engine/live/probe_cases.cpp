#include "engine/live/probe_cases.h"

#include "engine/cbor/writer.h"
#include "engine/crypto/random.h"
#include "engine/ead/extensions.h"
#include "engine/mistakes/catalogue.h"
#include "engine/protocol/encoding.h"

namespace edhoc::live {
namespace {

using enum Expectation;
using enum MessageKind;
using enum Value;
using Prepare = decltype(ProbeCase::prepare);
using Forge = decltype(ProbeCase::forge);
using Change = std::function<Bytes(const Bytes&)>;

/// One is reserved and one unassigned in the registry of RFC 9528, 10.5.
constexpr std::int64_t smallLabel = 23;
constexpr std::int64_t largeLabel = 4711;

Bytes byteString(ByteView content) {
    return cbor::Writer().bytes(content).take();
}

/// message_1 with one field, CBOR head included, made from that field's value.
Forge withField(Value field, const Change& change) {
    return [=](const Knowledge& known) {
        const auto part = [&](Value value, const Bytes& usual) {
            return value == field ? change(known.at(value)) : usual;
        };
        return concat({part(METHOD, known.at(METHOD)), part(SUITES_I, known.at(SUITES_I)),
                       part(G_X, byteString(known.at(G_X))),
                       part(C_I, encodeIdentifier(known.at(C_I), Revision::Rfc9528))});
    };
}

Forge withField(Value field, const Bytes& encoded) {
    return withField(field, [=](const Bytes&) { return encoded; });
}

Prepare always(const std::function<void(PartyConfig&)>& change) {
    return [=](PartyConfig& config) -> std::optional<std::string> {
        change(config);
        return std::nullopt;
    };
}

Prepare onlyIf(bool condition, const std::string& otherwise, const Prepare& then = {}) {
    return [=](PartyConfig& config) {
        return !condition ? std::optional(otherwise) : then ? then(config) : std::nullopt;
    };
}

Prepare withEad(MessageKind kind, const std::vector<EadItem>& items) {
    return always([=](PartyConfig& config) { config.ead[kind] = encodeEad(items); });
}

/// The proof is changed before it is encrypted, so that the tag still holds.
Prepare withProof(const Change& change) {
    return [=](PartyConfig& config) -> std::optional<std::string> {
        if (config.methods.front() == Method::Psk)
            return "Method 4 has no MAC_3 or signature.";
        config.schedule = [=](const Parameters& parameters, const std::vector<SuiteId>&) {
            RuleTable rules(parameters, edhocKdf, Schedule::of(parameters)->rules());
            rules.alterOutput(Signature_or_MAC_3, change);
            return std::make_shared<const Schedule>(parameters, rules.take());
        };
        return std::nullopt;
    };
}

Prepare withKidMistake(std::string_view id, bool needsCompactKid) {
    return [=](PartyConfig& config) -> std::optional<std::string> {
        if (config.methods.front() == Method::Psk)
            return "Method 4 has no ID_CRED_I.";
        const bool fits = std::ranges::all_of(config.identities, [&](const Identity& own) {
            const std::optional<Bytes> kid = soleKid(own.idCred);
            return kid && (!needsCompactKid || encodeIdentifier(*kid, Revision::Rfc9528) == *kid);
        });
        config.schedule = scheduleFor({parseBlunder(id).mistake, Role::Initiator});
        return fits ? std::nullopt
                    : std::optional(cat("It takes an own credential with a ",
                                        needsCompactKid ? "compact " : "", "kid."));
    };
}

Prepare withLeadingZero() {
    return always([](PartyConfig& config) {
        config.ephemeralKey = [keys = config.keys](Curve curve) {
            for (;;)
                if (Bytes key = freshPrivateKey(curve); keys->publicKey(curve, key).x.front() == 0)
                    return key;
        };
    });
}

std::vector<ProbeCase> encodingCases() {
    return {
        {"message-as-array",
         "message_1 in an array",
         "5.2.1",
         MustReject,
         Message1,
         {},
         [](const Knowledge& known) {
             return concat({Bytes{0x84}, known.at(message_1)});
         }},
        {"single-suite-as-array",
         "A single suite in an array",
         "5.2.2",
         MustReject,
         Message1,
         {},
         withField(SUITES_I,
                   [](const Bytes& suite) {
                       return concat({Bytes{0x81}, suite});
                   })},
        {"key-as-text",
         "G_X as a text string",
         "5.2.1",
         MustReject,
         Message1,
         {},
         withField(G_X,
                   [](const Bytes& key) {
                       return cbor::Writer().text(std::string(key.begin(), key.end())).take();
                   })},
        {"connection-id-as-bstr",
         "A compact C_I as a byte string",
         "3.3.2",
         MayReject,
         Message1,
         {},
         withField(C_I, byteString)},
        {"long-integer",
         "METHOD in three bytes",
         "9.8",
         MayReject,
         Message1,
         {},
         withField(METHOD,
                   [](const Bytes& method) {
                       return concat({Bytes{0x19, 0}, method});
                   })},
        {"unknown-method",
         "An unknown method",
         "3.2",
         MustReject,
         Message1,
         {},
         withField(METHOD, Bytes{23})},
        {"surplus-item",
         "An item after message_3",
         "5.4.1",
         MustReject,
         Message3,
         {},
         [](const Knowledge& known) {
             return concat({known.at(message_3), Bytes{0x41, 0xff}});
         }},
        {"kid-as-map-in-plaintext", "A lone kid in its map", "3.5.3.2", MayReject, Message3,
         withKidMistake("kid-as-map-in-plaintext", false)},
        {"kid-as-bstr-in-plaintext", "A compact kid as a byte string", "3.5.3.2", MayReject,
         Message3, withKidMistake("kid-as-bstr-in-plaintext", true)},
    };
}

std::vector<ProbeCase> keyCases(Curve curve) {
    const CurveTraits traits = traitsOf(curve);
    const std::string otherCurve = cat("The suite in use has ", traits.name, ".");
    const auto offCurve = [curve](Bytes key) {
        while (!KeyOperations().defectOf(curve, key))
            key.back() = freshBytes(1).front();
        return byteString(key);
    };
    std::vector<ProbeCase> cases{
        {"wrong-key-length",
         "A G_X that is too long",
         "3.7",
         MustReject,
         Message1,
         {},
         withField(G_X,
                   [](const Bytes& key) {
                       return byteString(concat({key, Bytes(16, 1)}));
                   })},
        {"leading-zero-dropped", "A G_X without its leading 00", "3.7", MustReject, Message1,
         onlyIf(traits.hasY, otherCurve, withLeadingZero()),
         withField(G_X, [](const Bytes& key) { return byteString(ByteView(key).subspan(1)); })},
        {"coordinate-too-large", "A G_X beyond the field", "9.2", MustReject, Message1,
         onlyIf(traits.hasY, otherCurve),
         withField(G_X, byteString(Bytes(traits.keyLength, 0xff)))},
        {"invalid-point", "A G_X that is not on the curve", "9.2", MustReject, Message1,
         onlyIf(traits.hasY, otherCurve), withField(G_X, offCurve)},
        {"low-order-point", "A G_X of low order", "9.2", MustReject, Message1,
         onlyIf(!traits.hasY && !isKem(curve), otherCurve),
         withField(G_X, byteString(concat({Bytes{1}, Bytes(traits.keyLength - 1)})))},
        {"wrong-proof-length", "A MAC_3 or signature cut to 4 bytes", "9.8", MustReject, Message3,
         withProof([](const Bytes& proof) {
             return slice(proof, {0, 4});
         })},
        {"forged-proof", "A forged MAC_3 or signature", "5.4.3", MustReject, Message3,
         withProof([](Bytes proof) {
             proof.front() ^= 1U;
             return proof;
         })},
    };
    // FIPS 203, 7.2
    if (isKem(curve))
        cases.push_back({.id = "unreduced-key",
                         .title = "An encapsulation key whose numbers are beyond the modulus",
                         .section = "9.2",
                         .forge = withField(G_X, byteString(Bytes(traits.publicKeyLength, 0xff)))});
    return cases;
}

std::vector<ProbeCase> suiteCases(SuiteId working, const std::vector<SuiteId>& taken) {
    // In the registry of RFC 9528, 10.2.
    constexpr SuiteId unassigned = 22;
    const auto other = std::ranges::find_if(taken, [=](SuiteId suite) { return suite != working; });
    const auto offer = [=](SuiteId preferred) {
        return encodeSuitesI({preferred, working}, Revision::Rfc9528);
    };
    const auto indefinite = [](Bytes array) {
        array.front() = 0x9f;
        return concat({array, Bytes{0xff}});
    };
    return {
        {"wrong-suite-order", "A suite it has, before the selected one", "6.3.1", MustReject,
         Message1, onlyIf(other != taken.end(), "It takes only one suite."),
         withField(SUITES_I, offer(other != taken.end() ? *other : working))},
        {"unknown-suite-first",
         "A suite it lacks, before the selected one",
         "5.2.3",
         MustAccept,
         Message1,
         {},
         withField(SUITES_I, offer(unassigned))},
        {"indefinite-array",
         "SUITES_I of indefinite length",
         "9.8",
         MayReject,
         Message1,
         {},
         withField(SUITES_I, indefinite(offer(unassigned)))},
    };
}

std::vector<ProbeCase> eadCases() {
    std::vector<ProbeCase> cases;
    for (const MessageKind kind : {Message1, Message3}) {
        const std::string number = kind == Message1 ? "1" : "3";
        cases.push_back({"critical-ead-" + number, "An unknown critical item in EAD_" + number,
                         "3.8", MustReject, kind, withEad(kind, {{-smallLabel, Bytes{1}}})});
        cases.push_back({"padding-" + number, "Padding in EAD_" + number, "3.8.1", MustAccept, kind,
                         withEad(kind, {{0, freshBytes(3)}})});
        cases.push_back({"non-critical-ead-" + number, "Two non-critical items in EAD_" + number,
                         "3.8", MustAccept, kind,
                         withEad(kind, {{smallLabel, std::nullopt}, {largeLabel, Bytes{1, 2}}})});
    }
    return cases;
}

/// The numbers are draft-ietf-lake-edhoc-grease-03's. To RFC 9528 they are as any unknown ones, so
/// its rules decide.
std::vector<ProbeCase> greaseCases(SuiteId working) {
    // The shortest value that the draft's pattern has.
    constexpr std::size_t valueSize = 9;
    std::vector<EadItem> bare;
    std::vector<EadItem> filled;
    for (const std::int64_t label : ead::greaseNumbers(ead::Registry::EadLabel)) {
        bare.push_back({label, std::nullopt});
        filled.push_back({label, freshBytes(valueSize)});
    }
    const std::string draft = " of GREASE draft-03";
    std::vector<ProbeCase> cases;
    for (const MessageKind kind : {Message1, Message3}) {
        const std::string number = kind == Message1 ? "1" : "3";
        const std::string title = cat("The four labels", draft, " in EAD_", number);
        cases.push_back({"grease-" + number, title, "3.8", MustAccept, kind, withEad(kind, bare)});
        cases.push_back({"grease-values-" + number, title + ", with values", "3.8", MustAccept,
                         kind, withEad(kind, filled)});
    }
    std::vector<SuiteId> suites = ead::greaseNumbers(ead::Registry::CipherSuite);
    cases.push_back({.id = "grease-suite-selected",
                     .title = cat("A suite", draft, " as the selected one"),
                     .section = "5.2.3",
                     .forge = withField(SUITES_I, encodeSuitesI({suites[0]}, Revision::Rfc9528))});
    suites.push_back(working);
    cases.push_back({.id = "grease-suites",
                     .title = cat("The four suites", draft, ", before the selected one"),
                     .section = "5.2.3",
                     .expectation = MustAccept,
                     .forge = withField(SUITES_I, encodeSuitesI(suites, Revision::Rfc9528))});
    return cases;
}

std::vector<ProbeCase> identifierCases() {
    const auto with = [](const std::string& id, const std::string& title, const Bytes& identifier) {
        return ProbeCase{
            "c-i-" + id, title,
            "3.3.2",     MustAccept,
            Message1,    always([=](PartyConfig& config) { config.connectionId = identifier; })};
    };
    return {with("negative", "C_I as the integer -24", {0x37}), with("empty", "An empty C_I", {}),
            with("one-byte", "C_I as the byte string h'ff'", {0xff}),
            with("long", "A C_I of 5 bytes", {1, 2, 3, 4, 5})};
}

} // namespace

std::vector<ProbeCase> probeCases(const Parameters& working, const std::vector<SuiteId>& taken) {
    std::vector<ProbeCase> all;
    for (const std::vector<ProbeCase>& part :
         {encodingCases(), keyCases(working.suite().dhCurve), suiteCases(working.suiteId, taken),
          eadCases(), greaseCases(working.suiteId), identifierCases()})
        all.insert(all.end(), part.begin(), part.end());
    // What it must accept comes first, before anything invalid can have upset it.
    std::ranges::stable_sort(all, {}, &ProbeCase::expectation);
    return all;
}

} // namespace edhoc::live
