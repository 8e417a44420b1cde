// Follows `extends`, and lays each file's directives and lines over those of its base.

#include "engine/protocol/definition/content.h"

namespace edhoc::definition {
namespace {

using Keyword = Directive::Kind;

const Token& onlyWord(const Directive& directive, std::string_view example) {
    if (directive.words.size() != 1)
        refuse(directive.place, cat("expected a line such as: ", example));
    return directive.words.front();
}

std::string stemOf(const std::string& fileName) {
    const std::string_view ending = ".edhoc";
    const std::string_view name = fileName;
    const bool hasEnding = name.size() > ending.size() &&
                           equalIgnoringCase(name.substr(name.size() - ending.size()), ending);
    return fileName.substr(0, fileName.size() - (hasEnding ? ending.size() : 0));
}

SourceFile extendedFile(const Token& word, const Definition::Opener& open) {
    if (std::optional<SourceFile> bundled = bundledFile(word.text))
        return std::move(*bundled);
    if (word.text.find_first_of("/\\") != std::string::npos)
        refuse(word.place, "a definition can only extend a bundled one, or a file beside it");
    try {
        for (const std::string& name : {stemOf(word.text) + ".edhoc", word.text})
            if (std::optional<DefinitionFile> file = open ? open(name) : std::nullopt)
                return {std::move(*file)};
    } catch (const InputError& error) {
        refuse(word.place, cat(printable(word.text), ": ", error.what()));
    }
    refuse(word.place, cat("'", printable(word.text.substr(0, 60)),
                           "' is no file beside this one, and none of ",
                           listOf(Definition::bundledNames(), "and")));
}

/// Reads the last source, and adds the one that it extends. Returns whether there is one.
bool readNext(Content& content, const Definition::Opener& open) {
    const Syntax& syntax = content.syntax.emplace_back(syntaxOf(content.sources.back()));
    const Token* base = nullptr;
    for (const Directive& directive : syntax.directives) {
        if (directive.kind == Keyword::Format && integerOf(onlyWord(directive, "format 1")) != 1)
            refuse(directive.words.front().place, "this version reads format 1 only");
        if (directive.kind == Keyword::Extends && base != nullptr)
            refuse(directive.place, "a definition extends only one other");
        if (directive.kind == Keyword::Extends)
            base = &onlyWord(directive, "extends rfc9528");
    }
    if (base == nullptr)
        return false;
    SourceFile next = extendedFile(*base, open);
    for (const SourceFile& earlier : content.sources)
        if (!next.isBundled && earlier.name == next.name)
            refuse(base->place, cat(printable(next.name), " would extend itself"));
    if (!next.isBundled && content.sources.size() == maxFiles)
        refuse(base->place, cat("a chain of definitions is limited to ", maxFiles, " files"));
    content.sources.push_back(std::move(next));
    return true;
}

class Merger {
public:
    explicit Merger(Content& content) : content_(content) {}

    void add(const Syntax& syntax) {
        for (const Directive& directive : syntax.directives)
            if (directive.kind != Keyword::SessionKey)
                apply(directive);
        for (const Line& line : syntax.lines)
            apply(line);
        // It may name a value that this file adds.
        for (const Directive& directive : syntax.directives)
            if (directive.kind == Keyword::SessionKey)
                content_.sessionKey = valueNamed(onlyWord(directive, "session_key PRK_out"));
    }

private:
    [[nodiscard]] Value valueNamed(const Token& word) const {
        if (const auto found = content_.names.find(word.text); found != content_.names.end())
            return found->second;
        std::vector<std::string> known;
        known.reserve(content_.names.size());
        for (const auto& [name, value] : content_.names)
            known.push_back(name);
        refuse(word.place, cat(printable(word.text), " is unknown", suggestion(word.text, known)));
    }

    static Convention convention(const Directive& directive, const std::vector<Convention>& all) {
        std::vector<std::string> names;
        for (const Convention one : all) {
            names.push_back(edhoc::nameOf(one));
            if (directive.words.size() == 2 && equalIgnoringCase(directive.words[0].text, "as") &&
                equalIgnoringCase(directive.words[1].text, names.back()))
                return one;
        }
        refuse(directive.place, cat("expected 'as', and then ", listOf(names, "or")));
    }

    void apply(const Directive& directive) {
        using enum Convention;
        Conventions& conventions = content_.conventions;
        switch (directive.kind) {
        case Keyword::Title:
            content_.title =
                printable(onlyWord(directive, "title \"My proposal\"").text.substr(0, 200));
            break;
        case Keyword::Method:
            return takePsk(directive);
        case Keyword::Suites:
            return setSuites(directive);
        case Keyword::Rename:
            return rename(directive);
        case Keyword::Drop:
            for (const Token& word : directive.words)
                if (content_.functions.erase(word.text) == 0 &&
                    content_.lines.erase(valueNamed(word)) == 0)
                    refuse(word.place, cat(word.text, " has no line to drop"));
            break;
        case Keyword::Framing:
            conventions.framing = convention(directive, {Rfc9528, Draft00}) == Draft00
                                      ? Revision::Draft00
                                      : Revision::Rfc9528;
            break;
        case Keyword::Identifiers:
            conventions.identifiers = convention(directive, {Rfc9528, Draft12, Draft05, Draft00});
            break;
        case Keyword::Ead:
            conventions.ead = convention(directive, {Rfc9528, Draft15, Draft12, Draft00});
            break;
        case Keyword::Errors:
            conventions.errors = convention(directive, {Rfc9528, Draft12});
            break;
        default:
            break;
        }
    }

    void setSuites(const Directive& directive) {
        if (directive.words.empty())
            refuse(directive.place, "expected a line such as: suites 0, 2");
        content_.suites.clear();
        for (const Token& word : directive.words) {
            const SuiteId suite = suiteNamed(word);
            if (!contains(content_.suites, suite))
                content_.suites.push_back(suite);
        }
    }

    static SuiteId suiteNamed(const Token& word) {
        for (const CipherSuite& suite : postQuantumSuites())
            if (equalIgnoringCase(word.text, suiteName(suite.id)))
                return suite.id;
        if (findSuite(integerOf(word)) == nullptr)
            refuse(word.place, cat("suite ", word.text, " is not registered"));
        return integerOf(word);
    }

    void takePsk(const Directive& directive) {
        if (integerOf(onlyWord(directive, "method 4")) != static_cast<int>(Method::Psk))
            refuse(directive.words.front().place,
                   "only method 4 is declared; without that, a definition has methods 0 to 3");
        if (content_.names.try_emplace("PSK", Value::PSK).first->second != Value::PSK)
            refuse(directive.place, "method 4 needs the name PSK for its key");
        content_.hasPsk = true;
    }

    void rename(const Directive& directive) {
        const std::vector<Token>& words = directive.words;
        if (words.size() != 3 || !equalIgnoringCase(words[1].text, "to") ||
            words[2].kind != Token::Kind::Name || words[2].text.size() > maxNameLength)
            refuse(directive.place, "expected a line such as: rename PRK_4e3m to PRK_4x3m");
        const Value value = valueNamed(words[0]);
        if (content_.names.try_emplace(words[2].text, value).first->second != value)
            refuse(words[2].place, cat(words[2].text, " is the name of another value"));
        content_.infos.at(static_cast<std::size_t>(value)).name = words[2].text;
    }

    Value valueFor(const Line& line) {
        if (const auto found = content_.names.find(line.name); found != content_.names.end()) {
            if (isInput(found->second))
                refuse(line.place,
                       cat(line.name, " is what a party brings to a session, and has no formula"));
            return found->second;
        }
        for (const auto& [name, value] : content_.names)
            if (equalIgnoringCase(name, line.name))
                refuse(line.place, cat(line.name, " differs from ", name, " only in letter case"));
        return content_.addValue(line.name, line.place);
    }

    void apply(const Line& line) {
        if (content_.hasPsk && !line.methods[static_cast<std::size_t>(Method::Psk)])
            refuse(line.place, "in method 4 nobody signs or has a static key, so the line's "
                               "condition never holds");
        Lines& lines =
            line.parameters ? content_.functions[line.name] : content_.lines[valueFor(line)];
        for (std::size_t method = 0; method < lines.size(); ++method) {
            if (!line.methods[method])
                continue;
            if (lines.at(method) != nullptr && lines.at(method)->place.file == line.place.file)
                refuse(line.place,
                       cat(line.name, " is defined in line ", lines.at(method)->place.line,
                           " already, and both lines hold in method ",
                           content_.hasPsk ? static_cast<std::size_t>(Method::Psk) : method));
            lines.at(method) = &line;
        }
    }

    Content& content_;
};

} // namespace

std::unique_ptr<Content> merge(SourceFile file, const Definition::Opener& open) {
    auto content = std::make_unique<Content>();
    content->name = printable(stemOf(file.name));
    content->sources.push_back(std::move(file));
    while (readNext(*content, open)) {
    }
    for (const Value value : allValues()) {
        content->infos.push_back(infoOf(value));
        content->names.emplace(infoOf(value).name, value);
    }
    content->infos.push_back(infoOf(Value::PSK));
    for (const CipherSuite& suite : knownSuites())
        content->suites.push_back(suite.id);
    Merger merger(*content);
    for (std::size_t i = content->sources.size(); i-- > 0;) {
        const SourceFile& source = content->sources[i];
        content->title = content->name;
        merger.add(content->syntax[i]);
        if (source.isBundled)
            content->baseName = stemOf(source.name);
        if (!source.isBundled || i == 0)
            content->ownFiles.insert(content->ownFiles.begin(), source);
    }
    if (content->hasPsk && content->conventions.framing != Revision::Rfc9528)
        content->blame({}, "method 4 needs the framing of RFC 9528");
    content->order = allValues();
    if (content->hasPsk)
        content->order.insert(content->order.begin(), Value::PSK);
    checkNames(*content);
    return content;
}

} // namespace edhoc::definition
