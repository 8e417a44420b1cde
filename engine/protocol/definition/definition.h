#pragma once

// A protocol as a text file says it. docs/protocols.md has the language.

#include "engine/protocol/value.h"

#include <filesystem>
#include <functional>
#include <memory>

namespace edhoc {

struct Conventions;
namespace definition {
struct Content;
}

struct DefinitionFile {
    /// Without a folder: "proposal.edhoc".
    std::string name;
    std::string text;

    bool operator==(const DefinitionFile&) const = default;
};

/// Reads "proposal.edhoc, line 3, column 12: cause".
class DefinitionError : public InputError {
public:
    /// Lines and columns count from 1, in characters.
    struct Place {
        std::string file;
        std::size_t line = 1, column = 1, length = 1;
    };

    DefinitionError(Place place, std::string cause);
    [[nodiscard]] const Place& place() const { return detail_->first; }
    [[nodiscard]] const std::string& cause() const { return detail_->second; }

private:
    std::shared_ptr<const std::pair<Place, std::string>> detail_;
};

/// Immutable, checked, and safe to share between threads.
class Definition {
public:
    /// Gives the file that `extends` names, if there is one. May throw InputError.
    using Opener = std::function<std::optional<DefinitionFile>(const std::string& name)>;

    /// Throws DefinitionError.
    static std::shared_ptr<const Definition> parse(DefinitionFile file, const Opener& open = {});
    /// The same, from what files() gave.
    static std::shared_ptr<const Definition> parse(const std::vector<DefinitionFile>& files);
    /// A bundled definition by its name, or else a file. Throws InputError.
    static std::shared_ptr<const Definition> load(const std::string& nameOrPath);
    /// Opens the files beside this one.
    static Opener beside(const std::filesystem::path& file);

    /// RFC 9528, its drafts from the newest on, and then what builds on it.
    static std::vector<std::string> bundledNames();
    /// Null when there is none of that name.
    static std::shared_ptr<const Definition> bundled(std::string_view name);
    static const Definition& of(Revision revision);
    /// EDHOC-PSK.
    static std::shared_ptr<const Definition> psk() { return bundled("psk"); }

    explicit Definition(std::unique_ptr<definition::Content> content);
    Definition(const Definition&) = delete;
    Definition& operator=(const Definition&) = delete;
    ~Definition();

    /// Its file's name without the ending. Safe to print, as the title is.
    [[nodiscard]] const std::string& name() const;
    [[nodiscard]] const std::string& title() const;
    /// The comment in its first line, or else its title.
    [[nodiscard]] std::string about() const;
    [[nodiscard]] bool isBundled() const;
    /// Its own file, then each that it extends and that is not bundled.
    [[nodiscard]] const std::vector<DefinitionFile>& files() const;
    /// The name of the nearest bundled definition: itself, or one that it extends. May be empty.
    [[nodiscard]] const std::string& baseName() const;
    /// What is valid, but may not be meant.
    [[nodiscard]] const std::vector<std::string>& notes() const;

    /// The revision whose framing it has.
    [[nodiscard]] Revision revision() const;
    [[nodiscard]] const Conventions& conventions() const;
    /// 0 to 3, or else 4 alone.
    [[nodiscard]] std::vector<Method> methods() const;
    [[nodiscard]] bool hasPsk() const;
    [[nodiscard]] bool hasMessage4() const;
    [[nodiscard]] Value sessionKey() const;
    /// Suite 2, unless it does not work in that.
    [[nodiscard]] SuiteId usualSuite() const;
    /// Why the suite cannot be used, if it cannot.
    [[nodiscard]] std::optional<std::string> whyUnusable(SuiteId suite) const;
    /// "RFC 9528, 5.3.2"; empty for a draft whose sections are not known.
    [[nodiscard]] std::string cite(Section section) const;

    /// allValues(), the PSK if it has one, and each of its own before the first that uses it. Those
    /// have numbers above Value::PSK, and mean nothing in another definition.
    [[nodiscard]] const std::vector<Value>& values() const;
    [[nodiscard]] const ValueInfo& infoOf(Value value) const;
    [[nodiscard]] std::string nameOf(Value value) const;
    [[nodiscard]] bool isSecret(Value value) const;
    [[nodiscard]] std::optional<Value> find(std::string_view name) const;

    /// For the engine itself.
    [[nodiscard]] const definition::Content& content() const { return *content_; }

private:
    std::unique_ptr<definition::Content> content_;
};

const Definition& definitionOf(const Profile& profile);
const Definition& definitionOf(const Parameters& parameters);

/// What stands in Profile::definition and the like: null for one that a Revision names.
std::shared_ptr<const Definition> unlessRevision(std::shared_ptr<const Definition> definition);

/// Why the method does not go with the suite, if it does not. This holds with any version of Botan.
std::optional<std::string> whyNoStaticDh(const CipherSuite& suite, Method method);

/// Why nothing can be run with these, if nothing can.
std::optional<std::string> whyUnusable(const Parameters& parameters);

} // namespace edhoc
