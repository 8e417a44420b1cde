#include "app/commands.h"

#include "engine/protocol/definition/loading.h"
#include "engine/report/layout.h"

namespace edhoc::app {

std::string protocolsCommand(const std::optional<std::string>& name) {
    if (name) {
        const std::shared_ptr<const Definition> protocol = Definition::bundled(*name);
        if (!protocol)
            throw InputError(definition::notBundled(*name));
        return protocol->files().front().text;
    }
    std::vector<std::vector<std::string>> rows;
    for (const std::string& each : Definition::bundledNames())
        rows.push_back({each, Definition::bundled(each)->about()});
    return report::columns(rows, 0);
}

} // namespace edhoc::app
