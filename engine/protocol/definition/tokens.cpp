#include "engine/protocol/definition/syntax.h"

namespace edhoc::definition {
namespace {

bool isDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

bool isLetter(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || letter == '_';
}

bool continuesCharacter(char byte) {
    return (static_cast<unsigned char>(byte) & 0xc0U) == 0x80;
}

class LineScanner {
public:
    LineScanner(std::string_view line, const Place& start, std::vector<Token>& tokens)
        : rest_(line), place_(start), tokens_(tokens), first_(tokens.size()) {}

    void run() {
        while (!rest_.empty())
            next();
        add(Token::Kind::EndOfLine, 0, "");
    }

    void takeForComment() {
        if (!trimmed(rest_).empty())
            add(Token::Kind::Comment, rest_.size(), std::string(trimmed(rest_)));
        rest_ = {};
    }

private:
    void next() {
        constexpr std::string_view noBreakSpace = "\xc2\xa0";
        const char first = rest_.front();
        if (first == ' ' || first == '\t' || rest_.starts_with(noBreakSpace))
            advance(first == noBreakSpace.front() ? 2 : 1);
        else if (first == '#')
            add(Token::Kind::Comment, rest_.size(), std::string(trimmed(rest_.substr(1))));
        else if (first == '"')
            quoted(Token::Kind::Text, 1, '"');
        else if (rest_.starts_with("h'") || rest_.starts_with("H'"))
            quoted(Token::Kind::Bytes, 2, '\'');
        else if (followsExtends())
            word(Token::Kind::Name,
                 [](char one) { return one != ' ' && one != '\t' && one != '#'; });
        else if (isDigit(first) || (first == '-' && rest_.size() > 1 && isDigit(rest_[1])))
            word(Token::Kind::Integer, [](char one) { return isDigit(one) || isLetter(one); });
        else if (isLetter(first))
            word(Token::Kind::Name,
                 [](char one) { return isDigit(one) || isLetter(one) || one == '-'; });
        else if (rest_.starts_with("<<") || rest_.starts_with(">>"))
            add(Token::Kind::Symbol, 2, std::string(rest_.substr(0, 2)));
        else if (contains(std::string_view("=()[],|?"), first))
            add(Token::Kind::Symbol, 1, std::string(1, first));
        else
            stray();
    }

    /// A file's name may have any character.
    [[nodiscard]] bool followsExtends() const {
        return tokens_.size() == first_ + 1 && equalIgnoringCase(tokens_.back().text, "extends") &&
               rest_.front() != '=';
    }

    void word(Token::Kind kind, bool (*belongs)(char)) {
        const auto size = static_cast<std::size_t>(
            std::find_if_not(rest_.begin() + 1, rest_.end(), belongs) - rest_.begin());
        add(kind, size, std::string(rest_.substr(0, size)));
    }

    void quoted(Token::Kind kind, std::size_t opening, char quote) {
        const std::size_t end = rest_.find(quote, opening);
        if (end == std::string_view::npos)
            add(Token::Kind::Invalid, rest_.size(),
                cat("the closing ", std::string(1, quote), " is missing"));
        else
            add(kind, end + 1, std::string(rest_.substr(opening, end - opening)));
    }

    void stray() {
        std::size_t size = 1;
        while (size < rest_.size() && continuesCharacter(rest_[size]))
            ++size;
        const std::string_view character = rest_.substr(0, size);
        const bool isCurlyQuote = size == 3 && character >= "\u2018" && character <= "\u201f";
        add(Token::Kind::Invalid, size,
            cat("the character ", printable(character.substr(0, 4)), " has no meaning here",
                isCurlyQuote       ? "; use straight quotes"
                : character == "^" ? "; write XOR"
                                   : ""));
    }

    void add(Token::Kind kind, std::size_t size, std::string text) {
        Place place = place_;
        advance(size);
        place.length = std::max<std::size_t>(place_.column - place.column, 1);
        tokens_.push_back({kind, std::move(text), place});
    }

    void advance(std::size_t size) {
        for (const char byte : rest_.substr(0, size))
            place_.column += continuesCharacter(byte) ? 0U : 1U;
        rest_.remove_prefix(size);
    }

    std::string_view rest_;
    Place place_;
    std::vector<Token>& tokens_;
    std::size_t first_;
};

std::vector<std::string_view> linesIn(std::string_view rest) {
    std::vector<std::string_view> lines;
    for (;;) {
        const std::size_t end = rest.find_first_of("\r\n");
        lines.push_back(rest.substr(0, end));
        if (end == std::string_view::npos)
            return lines;
        rest.remove_prefix(end + (rest.substr(end).starts_with("\r\n") ? 2 : 1));
    }
}

std::optional<Directive::Kind> keywordIn(std::string_view line) {
    const std::string_view text = trimmed(line);
    for (const auto& [kind, keyword] : namesOf(Directive::Kind{}))
        if (equalIgnoringCase(text.substr(0, text.find_first_of(" \t")), keyword))
            return kind;
    return std::nullopt;
}

/// How many lines of prose stand above `extends` or `format`, as in a mail.
std::size_t countTitleLines(const std::vector<std::string_view>& lines) {
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const std::optional<Directive::Kind> keyword = keywordIn(lines[i]);
        if (keyword == Directive::Kind::Extends || keyword == Directive::Kind::Format)
            return i;
        const bool isRule = lines[i].find_first_not_of("= \t") == std::string_view::npos;
        if (keyword || (contains(lines[i].substr(0, lines[i].find('#')), '=') && !isRule))
            break;
    }
    return 0;
}

} // namespace

std::vector<Token> tokensOf(const SourceFile& file) {
    std::vector<Token> tokens;
    const std::vector<std::string_view> lines = linesIn(file.text);
    const std::size_t titleLines = countTitleLines(lines);
    for (std::size_t i = 0; i < lines.size(); ++i) {
        LineScanner scanner(lines[i], {&file, i + 1}, tokens);
        const std::string_view text = trimmed(lines[i]);
        if (text.starts_with("```") || (i < titleLines && !text.starts_with('#')))
            scanner.takeForComment();
        scanner.run();
    }
    return tokens;
}

} // namespace edhoc::definition
