#include "ui/editor/lines.h"

#include "engine/protocol/definition/content.h"
#include "ui/strings.h"

#include <set>

namespace edhoc::ui {
namespace {

using TokenKind = definition::Token::Kind;

/// Cuts each file into words once.
class Wording {
public:
    /// Each word has the space before it, if there is any.
    QStringList of(const definition::Place& start, std::size_t lastLine) {
        const auto [known, isNew] = files_.try_emplace(start.file);
        if (isNew)
            known->second = wordsByLine(*start.file);
        QStringList words;
        for (std::size_t line = start.line; line <= lastLine; ++line)
            words += known->second[line];
        if (!words.isEmpty())
            words.front() = words.front().trimmed();
        return words;
    }

    QStringList of(const definition::Line* line) {
        return line != nullptr && line->place.file != nullptr ? of(line->place, line->lastLine)
                                                              : QStringList();
    }

private:
    static std::map<std::size_t, QStringList> wordsByLine(const definition::SourceFile& file) {
        std::map<std::size_t, QStringList> lines;
        std::size_t end = 0;
        for (const definition::Token& token : definition::tokensOf(file)) {
            if (token.kind == TokenKind::Comment || token.kind == TokenKind::EndOfLine) {
                end = 0;
                continue;
            }
            const QString word = token.kind == TokenKind::Text    ? '"' + qs(token.text) + '"'
                                 : token.kind == TokenKind::Bytes ? "h'" + qs(token.text) + '\''
                                                                  : qs(token.text);
            lines[token.place.line] << (token.place.column == end ? word : ' ' + word);
            end = token.place.column + token.place.length;
        }
        return lines;
    }

    std::map<const definition::SourceFile*, std::map<std::size_t, QStringList>> files_;
};

bool sayTheSame(const QStringList& one, const QStringList& other) {
    return std::ranges::equal(one, other, [](const QString& left, const QString& right) {
        return left.trimmed() == right.trimmed();
    });
}

/// Empty unless one condition names exactly these methods.
QString conditionFor(const definition::Methods& methods) {
    for (const Role role : allOf<Role>())
        for (const bool signing : {true, false})
            if (std::ranges::all_of(allOf<Method>(), [&](Method method) {
                    return methods[static_cast<std::size_t>(method)] ==
                           (signs(method, role) == signing);
                }))
                return QString(" when %1 %2")
                    .arg(role == Role::Initiator ? "I" : "R", signing ? "signs" : "static");
    return {};
}

class ChangeFinder {
public:
    explicit ChangeFinder(const Definition& protocol)
        : protocol_(protocol), own_(protocol.content()), base_(baseOf(protocol)) {}

    std::vector<LineChange> find() && {
        const definition::Content& base = base_->content();
        const auto linesIn = [](const auto& map, const auto& key) {
            return map.contains(key) ? map.at(key) : definition::Lines();
        };
        for (const auto& [value, lines] : own_.lines) {
            const std::optional<Value> twin =
                definition::isOwn(value) ? base_->find(protocol_.nameOf(value)) : value;
            compare(twin ? linesIn(base.lines, *twin) : definition::Lines(), lines);
        }
        for (const auto& [name, lines] : own_.functions)
            compare(linesIn(base.functions, name), lines);
        for (const auto& [value, lines] : base.lines) {
            const std::optional<Value> twin =
                definition::isOwn(value) ? protocol_.find(base_->nameOf(value)) : value;
            if (!twin || !own_.lines.contains(*twin))
                compare(lines, {});
        }
        addDirectives();
        std::ranges::stable_sort(changes_, {}, &LineChange::firstLine);
        return std::move(changes_);
    }

private:
    void add(const definition::Place& place, std::size_t lastLine, const QStringList& before,
             const QStringList& after) {
        const bool inText = place.file == &own_.sources.front();
        if (!sayTheSame(before, after))
            changes_.push_back({inText ? place.line : 0, inText ? lastLine : 0, before, after});
    }

    void compare(const definition::Lines& before, const definition::Lines& after) {
        std::set<std::pair<const definition::Line*, const definition::Line*>> met;
        const bool isNew = std::ranges::count(before, nullptr) == std::ssize(before);
        for (std::size_t method = 0; method < after.size(); ++method) {
            const definition::Line* old = before.at(method);
            const definition::Line* now = after.at(method);
            if (!met.emplace(old, now).second)
                continue;
            if (now == nullptr)
                add({}, 0, wording_.of(old), {});
            else if (now->place.isUsers() &&
                     (old != nullptr || isNew || !replacesAny(now, before, after)))
                add(now->place, now->lastLine, wording_.of(old), wording_.of(now));
        }
    }

    static bool replacesAny(const definition::Line* line, const definition::Lines& before,
                            const definition::Lines& after) {
        for (std::size_t method = 0; method < after.size(); ++method)
            if (after.at(method) == line && before.at(method) != nullptr)
                return true;
        return false;
    }

    /// What `drop` takes away shows as the lines that are gone.
    void addDirectives() {
        using enum definition::Directive::Kind;
        for (const definition::Syntax& syntax : own_.syntax)
            for (const definition::Directive& directive : syntax.directives)
                if (directive.place.isUsers() &&
                    !contains(std::array{Format, Extends, Title, Drop}, directive.kind))
                    add(directive.place, directive.place.line,
                        directive.kind == Rename ? QStringList() : basesDirective(directive.kind),
                        wording_.of(directive.place, directive.place.line));
    }

    QStringList basesDirective(definition::Directive::Kind kind) {
        for (const definition::Syntax& syntax : base_->content().syntax)
            for (const definition::Directive& directive : syntax.directives)
                if (directive.kind == kind)
                    return wording_.of(directive.place, directive.place.line);
        return {};
    }

    const Definition& protocol_;
    const definition::Content& own_;
    std::shared_ptr<const Definition> base_;
    Wording wording_;
    std::vector<LineChange> changes_;
};

} // namespace

std::shared_ptr<const Definition> baseOf(const Definition& protocol) {
    return Definition::bundled(protocol.baseName().empty() ? nameOf(protocol.revision())
                                                           : protocol.baseName());
}

int positionIn(const QString& text, std::size_t line, std::size_t column) {
    qsizetype position = 0;
    for (; line > 1 && position < text.size(); ++position)
        line -= text[position] == '\n' ? 1U : 0U;
    for (; column > 1 && position < text.size() && text[position] != '\n'; --column)
        position += text[position].isHighSurrogate() ? 2 : 1;
    return static_cast<int>(std::min(position, text.size()));
}

QString lineToCopy(const Definition& protocol, Value value, Method method) {
    const definition::Line* line = protocol.content().lineOf(value, method);
    QString text = Wording().of(line).join("");
    if (text.isEmpty() || !line->methods.all())
        return text;
    // A later file may have replaced it in some methods, and has to keep those.
    definition::Methods holds;
    for (const Method each : allOf<Method>())
        holds[static_cast<std::size_t>(each)] = protocol.content().lineOf(value, each) == line;
    return text + conditionFor(holds);
}

std::vector<LineChange> changesOf(const Definition& protocol) {
    return ChangeFinder(protocol).find();
}

} // namespace edhoc::ui
