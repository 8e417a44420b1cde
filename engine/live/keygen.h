#pragma once

#include "engine/base/files.h"
#include "engine/protocol/party_config.h"

namespace edhoc::live {

struct KeyRequest {
    std::string subject;
    Curve curve = Curve::P256;
    /// A self-signed certificate in place of a CCS.
    bool certificate = false;
    /// One that takes a single byte on the wire, if none is given.
    std::optional<Bytes> kid = {};

    // For aiocoap's credentials file, which is about a pair of parties.
    std::optional<Credential> peer = {};
    std::string uri = "coap://127.0.0.1";
    bool byValue = false;
};

struct KeyFile {
    std::string suffix, purpose, content;
    FileAccess access = FileAccess::OwnerOnly;
};

/// A fresh key and its credential, in each form that fits them. Throws InputError.
std::vector<KeyFile> generateKeyFiles(const KeyRequest& request);

/// For method 4: a fresh PSK, its identifier, and the credentials of `subject`-I and `subject`-R.
/// Both parties take the same files. Throws InputError.
std::vector<KeyFile> generatePskFiles(const std::string& subject,
                                      const std::optional<Bytes>& kid = {});

} // namespace edhoc::live
