#pragma once

#include "engine/lab/play/settings.h"
#include "engine/protocol/observer.h"
#include "engine/protocol/party_config.h"

namespace edhoc {

/// How ID_CRED_x refers to the credential: as wanted, unless its format rules that out.
CredentialKind kindFor(const Credential& credential, CredentialKind wanted);

/// The three devices of a scenario: their keys, their credentials, and how each is configured.
class Household {
public:
    /// Throws InputError when the settings cannot be run.
    Household(Settings settings, std::shared_ptr<KeyOperations> keys);

    [[nodiscard]] const Settings& settings() const { return settings_; }
    [[nodiscard]] const std::shared_ptr<KeyOperations>& keys() const { return keys_; }

    /// `ordinal` counts the earlier sessions in the role, and picks the ephemeral key.
    [[nodiscard]] PartyConfig configure(Role role, Device device, std::size_t ordinal,
                                        std::optional<Device> intended = {}) const;

    /// The credential with which the device takes the role in a suite that it supports. Not
    /// for method 4.
    [[nodiscard]] const Identity& identity(Device device, Role role, SuiteId suite) const;
    [[nodiscard]] const std::vector<Peer>& credentials() const { return credentials_; }
    /// In method 4, each PSK that it holds.
    [[nodiscard]] std::vector<HeldKey> longTermKeys(Device device) const;
    /// As the Initiator has it. Null outside method 4, and no device has one with itself.
    [[nodiscard]] const Psk* psk(Device initiator, Device responder) const;
    [[nodiscard]] Bytes connectionId(Role role) const;

private:
    struct Slot {
        Device device;
        bool signing;
        Curve curve;
        auto operator<=>(const Slot&) const = default;
    };

    [[nodiscard]] Slot slotOf(Device device, Role role, SuiteId suite) const;
    [[nodiscard]] Identity makeIdentity(const Slot& slot) const;
    [[nodiscard]] Credential makeCredential(const Slot& slot, const PublicKey& key,
                                            const std::optional<Bytes>& ownKid) const;
    [[nodiscard]] Psk makePsk(Device initiator, Device responder) const;
    [[nodiscard]] std::vector<std::uint64_t> knownEad() const;
    void giveCredentials(PartyConfig& config, Role role, Device device) const;
    void givePsks(PartyConfig& config, Role role, Device device, Device intended) const;

    Settings settings_;
    std::shared_ptr<KeyOperations> keys_;
    std::map<Slot, Identity> identities_;
    std::vector<Peer> credentials_;
    /// By Initiator and Responder.
    std::map<std::pair<Device, Device>, Psk> psks_;
};

} // namespace edhoc
