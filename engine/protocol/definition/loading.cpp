#include "engine/protocol/definition/loading.h"

#include "engine/base/files.h"
#include "engine/protocol/definition/content.h"

namespace edhoc {
namespace {

struct Bundled {
    std::string_view name, text;
};

/// The build writes resources/protocols into this table.
constexpr auto bundledTexts = std::to_array<Bundled>({
#include "bundled_protocols.inc"
});

const Bundled* bundledNamed(std::string_view name) {
    const auto* found = std::ranges::find_if(bundledTexts, [name](const Bundled& one) {
        return equalIgnoringCase(one.name, trimmed(name));
    });
    return found != bundledTexts.end() ? found : nullptr;
}

} // namespace

std::optional<definition::SourceFile> definition::bundledFile(std::string_view name) {
    const Bundled* found = bundledNamed(name);
    if (found == nullptr)
        return std::nullopt;
    return SourceFile{{cat(found->name, ".edhoc"), std::string(found->text)}, true};
}

std::string definition::notBundled(std::string_view name) {
    return cat("'", printable(name.substr(0, 60)), "' is not one of ",
               listOf(Definition::bundledNames(), "or"));
}

std::vector<std::string> Definition::bundledNames() {
    std::vector<std::string> names(bundledTexts.size());
    std::ranges::transform(bundledTexts, names.begin(), &Bundled::name);
    return names;
}

std::shared_ptr<const Definition> Definition::bundled(std::string_view name) {
    struct Entry {
        std::once_flag once;
        std::shared_ptr<const Definition> definition;
    };
    // Its schedules refer back to it, so it is never destroyed. Tests check it, not every start;
    // only values of its own have to be described.
    static auto& entries = *new std::array<Entry, bundledTexts.size()>;
    const Bundled* found = bundledNamed(name);
    if (found == nullptr)
        return nullptr;
    Entry& entry = entries.at(static_cast<std::size_t>(found - bundledTexts.data()));
    std::call_once(entry.once, [&] {
        auto content = definition::merge(definition::bundledFile(name).value(), {});
        if (content->infos.size() > definition::firstOwnValue)
            definition::checkMeaning(*content);
        entry.definition = std::make_shared<const Definition>(std::move(content));
    });
    return entry.definition;
}

const Definition& Definition::of(Revision revision) {
    if (revision == Revision::Draft00) {
        static const Definition& draft = *bundled(edhoc::nameOf(Revision::Draft00));
        return draft;
    }
    static const Definition& rfc = *bundled(edhoc::nameOf(Revision::Rfc9528));
    return rfc;
}

std::shared_ptr<const Definition> Definition::parse(DefinitionFile file, const Opener& open) {
    std::unique_ptr<definition::Content> content = definition::merge({std::move(file)}, open);
    definition::checkMeaning(*content);
    return std::make_shared<const Definition>(std::move(content));
}

std::shared_ptr<const Definition> Definition::parse(const std::vector<DefinitionFile>& files) {
    if (files.empty())
        throw InputError("a definition needs a file");
    return parse(files.front(), [&files](const std::string& name) -> std::optional<DefinitionFile> {
        const auto found = std::ranges::find(files, name, &DefinitionFile::name);
        return found != files.end() ? std::optional(*found) : std::nullopt;
    });
}

Definition::Opener Definition::beside(const std::filesystem::path& file) {
    return [folder = file.parent_path()](const std::string& name) -> std::optional<DefinitionFile> {
        if (std::error_code ignored; !std::filesystem::is_regular_file(folder / name, ignored))
            return std::nullopt;
        return DefinitionFile{name, readTextFile(folder / name)};
    };
}

std::shared_ptr<const Definition> Definition::load(const std::string& nameOrPath) {
    if (std::shared_ptr<const Definition> found = bundled(nameOrPath))
        return found;
    const std::filesystem::path path = nameOrPath;
    if (std::error_code ignored; !std::filesystem::exists(path, ignored) && !path.has_extension())
        throw InputError(definition::notBundled(nameOrPath) + ", nor a file");
    return parse({path.filename().string(),
                  within(printable(nameOrPath), [&] { return readTextFile(path); })},
                 beside(path));
}

} // namespace edhoc
