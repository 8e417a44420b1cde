#pragma once

// A definition file as it is written.

#include "engine/protocol/definition/definition.h"

#include <bitset>

namespace edhoc::definition {

inline constexpr std::size_t maxFileSize = 65536;
inline constexpr std::size_t maxNesting = 24;
inline constexpr std::size_t maxNameLength = 40;

struct SourceFile : DefinitionFile {
    bool isBundled = false;
};

struct Place {
    /// Lives as long as the definition. Null for what the engine adds.
    const SourceFile* file = nullptr;
    std::size_t line = 1, column = 1, length = 1;

    [[nodiscard]] bool isUsers() const { return file != nullptr && !file->isBundled; }
};

[[noreturn]] void refuse(const Place& place, const std::string& cause);

struct Token {
    enum class Kind { Name, Integer, Text, Bytes, Symbol, Comment, EndOfLine, Invalid };

    Kind kind = Kind::EndOfLine;
    /// Without quotes. Of an invalid token, the cause.
    std::string text;
    Place place;
};

/// Never throws, so that an editor can colour any text. The last token ends a line.
std::vector<Token> tokensOf(const SourceFile& file);

struct Expression {
    enum class Kind {
        Integer,
        Text,
        Bytes,
        Name,
        Optional,
        Call,
        Sequence,
        Wrapped,
        Array,
        Concatenation,
        Xor
    };

    Kind kind = Kind::Sequence;
    Place place;
    /// A name, or the content of a text or byte string.
    std::string text = {};
    std::int64_t number = 0;
    std::vector<Expression> parts = {};
};

inline constexpr std::size_t methodCount = 5;

/// By the number of the method.
using Methods = std::bitset<methodCount>;

/// `NAME = expression` or `f(a, b) = expression`.
struct Line {
    std::string name;
    Place place;
    std::optional<std::vector<std::string>> parameters;
    Expression body;
    Methods methods = Methods().set();
    /// The comment at its end.
    std::string comment = {};
    std::size_t lastLine = 1;
};

/// A keyword, and the rest of its line without commas.
struct Directive {
    enum class Kind {
        Format,
        Extends,
        Title,
        Method,
        Suites,
        SessionKey,
        Rename,
        Drop,
        Framing,
        Identifiers,
        Ead,
        Errors
    };

    Kind kind = Kind::Format;
    Place place;
    std::vector<Token> words;
};

constexpr auto namesOf(Directive::Kind /*tag*/) {
    using enum Directive::Kind;
    return std::to_array<Named<Directive::Kind>>({{Format, "format"},
                                                  {Extends, "extends"},
                                                  {Title, "title"},
                                                  {Directive::Kind::Method, "method"},
                                                  {Suites, "suites"},
                                                  {SessionKey, "session_key"},
                                                  {Rename, "rename"},
                                                  {Drop, "drop"},
                                                  {Framing, "framing"},
                                                  {Identifiers, "identifiers"},
                                                  {Ead, "ead"},
                                                  {Errors, "errors"}});
}

struct Syntax {
    std::vector<Directive> directives;
    std::vector<Line> lines;
};

/// Throws DefinitionError.
Syntax syntaxOf(const SourceFile& file);

std::int64_t integerOf(const Token& token);

/// "; did you mean TH_2?", or nothing when none is near.
std::string suggestion(std::string_view name, const std::vector<std::string>& known);

} // namespace edhoc::definition
