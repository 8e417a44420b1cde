// Peers that make no slip, but speak another of the bundled protocols, or number a draft's suites
// otherwise.

#include "engine/mistakes/conditions.h"

namespace edhoc {
namespace {

Mistake speaking(std::string_view name, Revision framing, std::string_view id,
                 std::string_view deed) {
    return {.id = id,
            .section = "",
            .deed = deed,
            .fix = "Both sides must follow the same protocol.",
            .condition =
                [name](const Situation& at) {
                    return !Definition::bundled(name)->whyUnusable(at.parameters.suiteId);
                },
            .misread =
                [name](Situation& at) {
                    at.parameters.profile.definition = unlessRevision(Definition::bundled(name));
                    at.parameters.profile.message4 &= Definition::bundled(name)->hasMessage4();
                },
            .revision = framing,
            .speaks = name};
}

/// The two have the same KEM and hash, so only a tag tells them apart.
Mistake mixingUpSuites() {
    const SuiteId first = postQuantumSuites()[0].id;
    const SuiteId second = postQuantumSuites()[1].id;
    return {
        .id = "other-suite-number",
        .section = "",
        .deed = "has the numbers of the suites TBD1 and TBD2 the other way round",
        .fix = "They are not assigned, so both sides must agree on them.",
        .condition =
            [=](const Situation& at) {
                return at.parameters.suiteId == first || at.parameters.suiteId == second;
            },
        .misread =
            [=](Situation& at) { at.parameters.suiteId = first + second - at.parameters.suiteId; },
        .methods = Mistake::Methods::All};
}

} // namespace

const std::vector<Mistake>& draftMistakes() {
    using enum Revision;
    static const std::vector<Mistake> all{
        speaking("draft-05", Draft00, "draft-05-keystream",
                 "uses the KDF label KEYSTREAM_2 in place of K_2e, as draft-05 does"),
        speaking("draft-00", Draft00, "speaks-draft-00", "computes as draft-00 does"),
        speaking("rfc9528", Rfc9528, "speaks-rfc9528", "computes as RFC 9528 does"),
        speaking("draft-15", Rfc9528, "speaks-draft-15",
                 "sends C_R in clear and extracts PRK_2e without a salt, as drafts 14 and 15 did"),
        speaking("draft-12", Rfc9528, "speaks-draft-12",
                 "sends C_R in clear and derives keys with text labels, as drafts 11 to 13 did"),
        mixingUpSuites()};
    return all;
}

} // namespace edhoc
