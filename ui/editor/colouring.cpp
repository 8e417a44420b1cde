#include "ui/editor/colouring.h"

#include "ui/editor/lines.h"
#include "ui/strings.h"
#include "ui/theme/theme.h"

namespace edhoc::ui {
namespace {

QTextCharFormat inked(Ink ink, QFont::Weight weight = QFont::Normal) {
    QTextCharFormat format;
    format.setForeground(theme().*ink);
    format.setFontWeight(weight);
    return format;
}

QTextCharFormat formatOfName(const std::vector<definition::Token>& tokens, std::size_t index,
                             bool inCondition) {
    const QString word = qs(tokens[index].text);
    const std::string& next = tokens.at(index + 1).text;
    const bool defines =
        index == 0 && std::ranges::any_of(tokens, [](const definition::Token& token) {
            return token.kind == definition::Token::Kind::Symbol && token.text == "=";
        });
    if (defines)
        return inked(&Theme::text, QFont::Bold);
    if (inCondition || word == "XOR" ||
        (index == 0 && directiveWords().contains(word, Qt::CaseInsensitive)))
        return inked(&Theme::accent);
    return inked(next == "(" ? &Theme::cipher : &Theme::text);
}

} // namespace

Colouring::Colouring(QTextDocument& text, QObject* parent) : QSyntaxHighlighter(parent) {
    setDocument(&text);
    onThemeChange(this, [this] { rehighlight(); });
}

void Colouring::highlightBlock(const QString& line) {
    using Kind = definition::Token::Kind;
    const definition::SourceFile file{{"", line.toStdString()}};
    const std::vector<definition::Token> tokens = definition::tokensOf(file);
    bool inCondition = false;
    // Each token is measured from the one before, so that a long line costs no more than its
    // length.
    int start = 0;
    std::size_t column = 1;
    const auto advanceTo = [&](std::size_t wanted) {
        for (; column < wanted && start < line.size(); ++column)
            start += line[start].isHighSurrogate() ? 2 : 1;
        return start;
    };
    for (std::size_t index = 0; index + 1 < tokens.size(); ++index) {
        const definition::Token& token = tokens[index];
        inCondition = inCondition || (token.kind == Kind::Name && token.text == "when");
        const int from = advanceTo(token.place.column);
        const int length = advanceTo(token.place.column + token.place.length) - from;
        if (token.kind == Kind::Name)
            setFormat(from, length, formatOfName(tokens, index, inCondition));
        else if (token.kind == Kind::Integer || token.kind == Kind::Text ||
                 token.kind == Kind::Bytes)
            setFormat(from, length, inked(&Theme::success));
        else if (token.kind == Kind::Symbol || token.kind == Kind::Comment)
            setFormat(from, length, inked(&Theme::muted));
    }
}

QStringList directiveWords() {
    QStringList words;
    for (const auto kind : allOf<definition::Directive::Kind>())
        words << qs(nameOf(kind));
    return words;
}

QStringList formulaWords() {
    return {"when", "static", "signs", "XOR"};
}

} // namespace edhoc::ui
