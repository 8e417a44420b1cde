// Mistakes in how EDHOC-PSK protects message_3, and in what it puts into TH_4.

#include "engine/cbor/writer.h"
#include "engine/mistakes/conditions.h"

namespace edhoc {
namespace {

using enum Value;

/// Form 0 is in both places, form 1 in external_aad alone, and form 2 in TH_4 alone.
constexpr std::size_t placeForms = 3;

bool reaches(const Situation& at, Value output) {
    return at.form == 0 || (at.form == 1) == (output == A_3);
}

void wholeIdCred(RuleTable& rules, const Situation& at) {
    if (reaches(at, A_3))
        rules.without(A_3).add(
            A_3, {ID_CRED_I, TH_3, CRED_I, CRED_R}, "[\"Encrypt0\", h'', << {}, {}, {}, {} >>]",
            [](const Operands& in) {
                const Bytes external =
                    cbor::Writer().encoded(in[0]).bytes(in[1]).encoded(in[2]).encoded(in[3]).take();
                return cbor::Writer().array(3).text("Encrypt0").bytes({}).bytes(external).take();
            });
    const Value plaintext = definitionOf(at.parameters).find("PLAINTEXT_3B").value();
    if (reaches(at, TH_4))
        rules.without(TH_4).hash(
            TH_4, {TH_3, ID_CRED_I, {plaintext, Term::Form::Encoded}, CRED_I, CRED_R});
}

void swapCredentials(RuleTable& rules, const Situation& at) {
    for (const Value output : {A_3, TH_4})
        if (reaches(at, output))
            rules.rewire(output, {{CRED_I, CRED_R}, {CRED_R, CRED_I}},
                         "with CRED_I and CRED_R swapped");
}

void keepRfcKeys(RuleTable& rules, const Situation& /*at*/) {
    for (const Value output : {K_3, IV_3})
        rules.rewire(output, {{PRK_4e3m, PRK_3e2m}}, "with PRK_3e2m for PRK_4e3m");
}

} // namespace

std::vector<Mistake> pskMistakes() {
    return {
        {.id = "id-cred-psk-as-map",
         .section = "5.3.2",
         .deed = "hashes ID_CRED_PSK as a map, where the draft's test vectors have the compact kid",
         .fix = "The draft's text leaves this open. To agree with its vectors, put the kid into "
                "external_aad and TH_4 as it stands in PLAINTEXT_3A.",
         .alter = wholeIdCred,
         .forms = placeForms,
         .methods = Mistake::Methods::Psk},
        {.id = "swapped-credentials",
         .section = "5.3.2",
         .deed = "puts CRED_R before CRED_I",
         .fix = "On both sides, CRED_I comes first in external_aad and TH_4.",
         .alter = swapCredentials,
         .forms = placeForms,
         .methods = Mistake::Methods::Psk,
         .orElse = "the given keys name the two the wrong way round, which gives the same bytes"},
        {.id = "k-3-without-psk",
         .section = "4",
         .deed =
             "derives K_3 and IV_3 from PRK_3e2m as in RFC 9528, so that its message_3 does not "
             "show that it has the PSK",
         .fix = "In method 4, derive both from PRK_4e3m.",
         .alter = keepRfcKeys,
         .methods = Mistake::Methods::Psk},
    };
}

} // namespace edhoc
