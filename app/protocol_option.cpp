#include "app/protocol_option.h"

namespace edhoc::app {

const std::shared_ptr<const Definition>& ProtocolOption::definition() const {
    try {
        if (text && !loaded_)
            loaded_ = Definition::load(*text);
        return loaded_;
    } catch (const DefinitionError&) {
        throw;
    } catch (const InputError& error) {
        throw InputError(cat("--protocol: ", error.what()));
    }
}

std::vector<FileUse> ProtocolOption::withItsFiles(std::vector<FileUse> others) const {
    if (definition() && !definition()->isBundled())
        for (const DefinitionFile& file : definition()->files())
            others.push_back(
                {"--protocol", std::filesystem::path(*text).replace_filename(file.name).string()});
    return others;
}

} // namespace edhoc::app
