#include "tests/support/edits.h"

#include <QtGlobal>

#include <random>

namespace edhoc::test {
namespace {

using Words = std::vector<std::string>;

class Editor {
public:
    explicit Editor(unsigned seed) : dice_(seed) {}

    std::string run() && {
        while (lines_.empty()) {
            editSchedule();
            editLayouts();
        }
        return join(lines_, "\n") + "\n";
    }

private:
    std::size_t below(std::size_t bound) { return dice_() % bound; }

    void perhaps(const Words& choices) {
        if (below(5) == 0)
            lines_.push_back(choices[below(choices.size())]);
    }

    /// In another order, perhaps with one left out and a label added.
    std::string shuffled(Words parts) {
        if (below(3) == 0)
            parts.erase(parts.begin() + static_cast<std::ptrdiff_t>(below(parts.size())));
        if (below(3) == 0)
            parts.push_back(cat("\"label ", below(100), "\""));
        for (std::size_t i = parts.size(); i > 1; --i)
            std::swap(parts[i - 1], parts[below(i)]);
        return join(parts, ", ");
    }

    void editSchedule() {
        perhaps({"EDHOC_KDF(prk, label, context, length) = EDHOC_Expand(prk, [" +
                 shuffled({"label", "context", "length"}) + "], length)"});
        perhaps({"TH_2 = H(" + shuffled({"G_Y", "H(message_1)"}) + ")",
                 "TH_2 = H(" + shuffled({"G_Y", "G_X", "C_I", "SUITES_I", "METHOD"}) + ")"});
        perhaps({"PRK_2e = EDHOC_Extract(h'', G_XY)", "PRK_2e = EDHOC_Extract(G_XY, TH_2)",
                 "PRK_2e = EDHOC_Extract(TH_2, h'00')",
                 "MIX = H(G_XY, G_X)\nPRK_2e = EDHOC_Extract(TH_2, MIX)"});
        perhaps({"PRK_3e2m = PRK_2e", "PRK_3e2m = EDHOC_Extract(PRK_2e, G_RX) when R static",
                 "PRK_3e2m = EDHOC_Extract(h'', G_RX) when R static"});
        perhaps(
            {"context_2 = << " + shuffled({"C_R", "ID_CRED_R", "TH_2", "CRED_R"}) + ", ?EAD_2 >>"});
        perhaps({"Sig_structure_2 = [" + shuffled({"TH_2", "CRED_R", "MAC_2"}) + "] when R signs",
                 "Signature_or_MAC_2 = Sign(SK_R, << G_Y, G_X >>) when R signs"});
        perhaps({"TH_3 = H(" + shuffled({"TH_2", "PLAINTEXT_2", "CRED_R"}) + ")",
                 "TH_3 = H(TH_2, message_2)"});
        perhaps({"PRK_4e3m = PRK_3e2m", "PRK_4e3m = EDHOC_Extract(PRK_3e2m, G_IY) when I static",
                 "G_IR = ECDH(SK_I, PK_R) when I static and R static\n"
                 "PRK_4e3m = EDHOC_Extract(SALT_4e3m, G_IR) when I static and R static"});
        perhaps({"context_3 = << " + shuffled({"ID_CRED_I", "TH_3", "CRED_I"}) + ", ?EAD_3 >>"});
        perhaps({"Signature_or_MAC_3 = Sign(SK_I, << G_X, G_Y >>) when I signs"});
        perhaps({"A_3 = h''", "A_3 = [TH_3, C_R]"});
        perhaps({"PRK_out = PRK_4e3m",
                 "BIND = H(CRED_I, CRED_R)\nPRK_out = EDHOC_KDF(PRK_4e3m, 7, << TH_4, BIND >>, "
                 "hash_length)",
                 "PRK_out = EDHOC_KDF(PRK_2e, 7, TH_2, hash_length)"});
    }

    void editLayouts() {
        perhaps({"message_1 = (METHOD, SUITES_I, C_I, G_X, ?EAD_1)",
                 "message_1 = (METHOD, SUITES_I, [G_X, C_I], ?EAD_1)",
                 "message_1 = (METHOD, SUITES_I, G_X, C_I, \"v2\", H(G_X), ?EAD_1)"});
        perhaps({"message_2 = (G_Y, CIPHERTEXT_2)", "message_2 = (CIPHERTEXT_2 | G_Y)",
                 "message_2 = (C_R, G_Y | CIPHERTEXT_2)", "message_2 = [7, G_Y, CIPHERTEXT_2]"});
        perhaps({"PLAINTEXT_2 = (Signature_or_MAC_2, ID_CRED_R, C_R, ?EAD_2)",
                 "PLAINTEXT_2 = ([C_R, compact(ID_CRED_R)], << Signature_or_MAC_2 >>, ?EAD_2)"});
        perhaps({"K_2 = EDHOC_KDF(PRK_2e, 20, TH_2, key_length)\nIV_2 = EDHOC_KDF(PRK_2e, 21, "
                 "TH_2, iv_length)\n"
                 "CIPHERTEXT_2 = Encrypt(K_2, IV_2, TH_2, PLAINTEXT_2)"});
        perhaps({"PLAINTEXT_3 = (Signature_or_MAC_3, compact(ID_CRED_I), ?EAD_3)",
                 "PLAINTEXT_3 = (C_I, ID_CRED_I, Signature_or_MAC_3, ?EAD_3)"});
        perhaps(
            {"CIPHERTEXT_3 = PLAINTEXT_3 XOR EDHOC_KDF(PRK_3e2m, 3, TH_3, length(PLAINTEXT_3))"});
        perhaps({"message_3 = (C_R, CIPHERTEXT_3)", "message_3 = [CIPHERTEXT_3]",
                 "message_3 = (CIPHERTEXT_3, H(CRED_I))"});
    }

    std::mt19937 dice_;
    Words lines_;
};

} // namespace

std::shared_ptr<const Definition> edited(const std::string& lines) {
    return Definition::parse(DefinitionFile{"edit.edhoc", "extends rfc9528\n" + lines});
}

Settings settingsWith(const std::string& lines, Method method) {
    Settings settings;
    settings.use(edited(lines));
    settings.method = method;
    settings.suite = 0;
    return settings;
}

std::string randomEdit(unsigned seed) {
    return Editor(seed).run();
}

unsigned seedCount(unsigned usual) {
    const int given = qEnvironmentVariableIntValue("SEEDS");
    return given > 0 ? static_cast<unsigned>(given) : usual;
}

} // namespace edhoc::test
