#include "engine/protocol/definition/syntax.h"

#include <charconv>
#include <numeric>

namespace edhoc::definition {
namespace {

class Parser {
public:
    explicit Parser(const SourceFile& file) : tokens_(tokensOf(file)) {}

    Syntax run() && {
        while (at_ < tokens_.size()) {
            if (!atEndOfLine())
                statement();
            if (!atEndOfLine())
                expected("the end of the line");
            ++at_;
        }
        return std::move(syntax_);
    }

private:
    using Form = Expression::Kind;

    /// Inside brackets, a line goes on over its end.
    const Token& peek() {
        for (;; ++at_) {
            const Token& token = tokens_[at_];
            if (token.kind == Token::Kind::Invalid)
                refuse(token.place, token.text);
            if (token.kind == Token::Kind::EndOfLine && !open_.empty() && at_ + 1 == tokens_.size())
                unclosed();
            if (token.kind != Token::Kind::Comment &&
                (token.kind != Token::Kind::EndOfLine || open_.empty()))
                return token;
        }
    }

    const Token& take() {
        const Token& token = peek();
        ++at_;
        return token;
    }

    bool atEndOfLine() { return peek().kind == Token::Kind::EndOfLine; }

    bool accept(std::string_view text) {
        const Token& token = peek();
        const bool found = (token.kind == Token::Kind::Symbol || token.kind == Token::Kind::Name) &&
                           equalIgnoringCase(token.text, text);
        at_ += found ? 1 : 0;
        return found;
    }

    [[noreturn]] void unclosed() const {
        refuse(open_.back()->place, cat("this ", open_.back()->text, " is not closed"));
    }

    [[noreturn]] void expected(std::string_view what) {
        const Token& found = peek();
        if (!open_.empty() && found.place.line > open_.back()->place.line &&
            (found.place.column == 1 || found.text == "="))
            unclosed();
        refuse(found.place, cat("expected ", what, ", found ",
                                found.kind == Token::Kind::EndOfLine
                                    ? "the end of the line"
                                    : cat("'", printable(found.text.substr(0, 40)), "'")));
    }

    const Token& name(std::string_view what) {
        if (peek().kind != Token::Kind::Name)
            expected(what);
        if (peek().text.size() > maxNameLength)
            refuse(peek().place, cat("a name is limited to ", maxNameLength, " characters"));
        return take();
    }

    void statement() {
        const Token& first = name("a name");
        const bool isLine = peek().kind == Token::Kind::Symbol;
        for (const auto& [kind, keyword] : namesOf(Directive::Kind{}))
            if (!isLine && equalIgnoringCase(first.text, keyword))
                return directive(kind, first.place);
        if (!isLine)
            refuse(first.place,
                   cat("expected 'NAME = formula', a keyword, or # in front of a comment",
                       suggestion(first.text, allNames<Directive::Kind>())));
        line(first);
    }

    void directive(Directive::Kind kind, const Place& place) {
        Directive& directive = syntax_.directives.emplace_back(Directive{kind, place, {}});
        while (!atEndOfLine())
            if (!accept(","))
                directive.words.push_back(take());
    }

    void line(const Token& first) {
        Line line{first.text, first.place, std::nullopt, {}};
        if (accept("("))
            line.parameters = parameters();
        if (!accept("="))
            expected("'='");
        // The formula may stand on the next line, indented.
        if (atEndOfLine() && at_ + 1 < tokens_.size() &&
            tokens_[at_ + 1].place.column > first.place.column)
            ++at_;
        line.body = expression();
        if (accept("when"))
            do
                line.methods &= condition();
            while (accept("and"));
        if (line.methods.none())
            refuse(first.place, "the line's conditions hold in no method");
        if (atEndOfLine() && tokens_[at_ - 1].kind == Token::Kind::Comment)
            line.comment = printable(tokens_[at_ - 1].text);
        line.lastLine = peek().place.line;
        syntax_.lines.push_back(std::move(line));
    }

    std::vector<std::string> parameters() {
        constexpr std::size_t maxParameters = 16;
        std::vector<std::string> names;
        while (!accept(")")) {
            if (!names.empty() && !accept(","))
                expected("',' or ')'");
            const Token& parameter = name("the name of a parameter");
            if (contains(names, parameter.text))
                refuse(parameter.place, cat("the parameter ", parameter.text, " stands twice"));
            if (names.size() == maxParameters)
                refuse(parameter.place,
                       cat("a function has at most ", maxParameters, " parameters"));
            names.push_back(parameter.text);
        }
        return names;
    }

    Methods condition() {
        const bool initiator = accept("I");
        if (!initiator && !accept("R"))
            expected("'I' or 'R'");
        const bool signing = accept("signs");
        if (!signing && !accept("static"))
            expected("'signs' or 'static'");
        Methods methods;
        for (const Method method : allOf<Method>())
            methods[static_cast<std::size_t>(method)] =
                signs(method, initiator ? Role::Initiator : Role::Responder) == signing;
        return methods;
    }

    Expression expression() {
        Expression first = primary();
        const bool joins = accept("|");
        if (!joins && !accept("XOR"))
            return first;
        Expression chain{joins ? Form::Concatenation : Form::Xor, tokens_[at_ - 1].place};
        chain.parts.push_back(std::move(first));
        do
            chain.parts.push_back(primary());
        while (accept(joins ? "|" : "XOR"));
        if (accept(joins ? "XOR" : "|"))
            refuse(tokens_[at_ - 1].place,
                   "| and XOR do not mix in one expression; give one part a name");
        return chain;
    }

    Expression primary() {
        const Token& token = peek();
        if (accept("("))
            return list({Form::Sequence, token.place}, ")");
        if (accept("["))
            return list({Form::Array, token.place}, "]");
        if (accept("<<"))
            return list({Form::Wrapped, token.place}, ">>");
        if (accept("?")) {
            const Token& optional = name("a name");
            return {Form::Optional, optional.place, optional.text};
        }
        if (token.kind == Token::Kind::Integer)
            return {Form::Integer, token.place, "", integerOf(take())};
        if (token.kind == Token::Kind::Text)
            return {Form::Text, token.place, take().text};
        if (token.kind == Token::Kind::Bytes)
            return bytes(take());
        name("a value");
        if (accept("("))
            return list({Form::Call, token.place, token.text}, ")");
        return {Form::Name, token.place, token.text};
    }

    static Expression bytes(const Token& token) {
        try {
            const Bytes content = fromHex(token.text);
            return {Form::Bytes, token.place, {content.begin(), content.end()}};
        } catch (const InputError& error) {
            refuse(token.place, error.what());
        }
    }

    /// After the opening bracket.
    Expression list(Expression whole, std::string_view closing) {
        open_.push_back(&tokens_[at_ - 1]);
        if (open_.size() > maxNesting)
            refuse(open_.back()->place,
                   cat("brackets are nested deeper than the limit of ", maxNesting));
        while (!accept(closing)) {
            if (!whole.parts.empty() && !accept(","))
                expected(cat("',' or '", closing, "'"));
            whole.parts.push_back(expression());
        }
        open_.pop_back();
        return whole;
    }

    std::vector<Token> tokens_;
    std::size_t at_ = 0;
    std::vector<const Token*> open_;
    Syntax syntax_;
};

/// How many characters must be added, removed or changed, letter case aside.
std::size_t editDistance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 0; i < from.size(); ++i) {
        std::size_t diagonal = std::exchange(row[0], i + 1);
        for (std::size_t j = 0; j < to.size(); ++j) {
            const std::size_t change =
                equalIgnoringCase(from.substr(i, 1), to.substr(j, 1)) ? 0 : 1;
            diagonal = std::exchange(row[j + 1],
                                     std::min({diagonal + change, row[j] + 1, row[j + 1] + 1}));
        }
    }
    return row.back();
}

} // namespace

void refuse(const Place& place, const std::string& cause) {
    throw DefinitionError(
        {place.file != nullptr ? place.file->name : "", place.line, place.column, place.length},
        cause);
}

std::int64_t integerOf(const Token& token) {
    std::int64_t number = 0;
    const char* end = token.text.data() + token.text.size();
    const auto [stop, error] = std::from_chars(token.text.data(), end, number);
    if (error == std::errc::result_out_of_range)
        refuse(token.place, "the integer does not fit in 64 bits");
    if (token.kind != Token::Kind::Integer || stop != end)
        refuse(token.place, "expected a decimal integer; bytes are written as h'00ff'");
    return number;
}

Syntax syntaxOf(const SourceFile& file) {
    if (file.text.size() > maxFileSize)
        refuse({&file}, cat("the file is longer than the limit of ", maxFileSize, " bytes"));
    return Parser(file).run();
}

std::string suggestion(std::string_view name, const std::vector<std::string>& known) {
    const auto bare = [](std::string text) {
        std::erase(text, '_');
        return text;
    };
    const auto distance = [&, wanted = bare(std::string(name))](const std::string& other) {
        return editDistance(wanted, bare(other));
    };
    const auto nearest = std::ranges::min_element(known, {}, distance);
    return nearest != known.end() && distance(*nearest) <= std::max<std::size_t>(2, name.size() / 2)
               ? cat("; did you mean ", *nearest, "?")
               : "";
}

} // namespace edhoc::definition
