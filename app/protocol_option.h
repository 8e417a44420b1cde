#pragma once

#include "engine/base/files.h"
#include "engine/protocol/definition/definition.h"

namespace edhoc::app {

/// --protocol. Its file is read once, since it may be a pipe.
class ProtocolOption {
public:
    static constexpr const char* help = "A .edhoc file, or rfc9528 (default), psk,\ndraft-19, "
                                        "draft-15, draft-12, draft-05 or draft-00";

    /// As it was typed.
    std::optional<std::string> text;

    /// Null when the option is not given. Throws InputError.
    [[nodiscard]] const std::shared_ptr<const Definition>& definition() const;
    /// `others`, and the files that it reads: the inputs that no output may replace.
    [[nodiscard]] std::vector<FileUse> withItsFiles(std::vector<FileUse> others) const;

private:
    mutable std::shared_ptr<const Definition> loaded_;
};

} // namespace edhoc::app
