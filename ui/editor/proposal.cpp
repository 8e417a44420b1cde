#include "ui/editor/proposal.h"

#include "engine/base/files.h"
#include "engine/base/json_node.h"
#include "engine/protocol/definition/content.h"
#include "ui/editor/lines.h"
#include "ui/strings.h"
#include "ui/window/paths.h"

#include <QPlainTextDocumentLayout>
#include <QRegularExpression>
#include <QTextCursor>

namespace edhoc::ui {

Proposal::Proposal(Document& document) : document_(document) {
    text_.setDocumentLayout(new QPlainTextDocumentLayout(&text_));
    // One keystroke may change the text more than once.
    timer_.setSingleShot(true);
    connect(&text_, &QTextDocument::contentsChanged, &timer_, qOverload<>(&QTimer::start));
    connect(&timer_, &QTimer::timeout, this, [this] {
        if (text() != read_)
            run();
    });
    connect(&document, &Document::scenarioChanged, this, &Proposal::followDocument);
    followDocument();
}

QStringList Proposal::extendedPaths() const {
    QStringList paths;
    if (definition_ && !path_.isEmpty())
        for (const DefinitionFile& file : std::span(definition_->files()).subspan(1))
            paths << fileOf(pathOf(path_).replace_filename(file.name).string());
    return paths;
}

bool Proposal::isRunning() const {
    return definition_ && document_.settings().definition == definition_;
}

bool Proposal::givesWayTo(const Settings& settings) const {
    return !settings.protocol().isBundled() &&
           (!definition_ || settings.protocol().files() != definition_->files());
}

bool Proposal::ownsFile() const {
    try {
        return !path_.isEmpty() && readTextFile(pathOf(path_)) == onDisk_;
    } catch (const InputError&) {
        return false;
    }
}

void Proposal::replaceText(const QString& text, bool undoable) {
    if (!undoable) {
        text_.setPlainText(text);
    } else if (text != this->text()) {
        QTextCursor all(&text_);
        all.select(QTextCursor::Document);
        all.insertText(text);
    }
    read_ = this->text();
}

void Proposal::startFrom(const Definition& base) {
    replaceText(qs(cat("extends ", base.name(), "\n\n")), false);
    saved_ = text();
    fileName_ = "proposal.edhoc";
    path_.clear();
    ancestors_.clear();
    blank_ = true;
    read();
    emit changed();
}

void Proposal::open(const QString& path) {
    onDisk_ = within(printable(pathOf(path).string()), [&] {
        std::string content = readTextFile(pathOf(path));
        if (content.size() > definition::maxFileSize)
            throw InputError(cat("a definition is limited to ", definition::maxFileSize, " bytes"));
        return content;
    });
    replaceText(qs(onDisk_), false);
    saved_ = text();
    fileName_ = pathOf(path).filename().string();
    path_ = path;
    ancestors_.clear();
    if (definition_ &&
        definition_->files().front() != DefinitionFile{fileName_, saved_.toStdString()})
        definition_.reset();
    runAs(tr("Open"), Document::Merge::Never);
}

void Proposal::saveAs(const QString& path) {
    const std::string content = text().toStdString();
    writeFile(pathOf(path), content);
    onDisk_ = content;
    saved_ = text();
    path_ = path;
    const bool renamed = std::exchange(fileName_, pathOf(path).filename().string()) !=
                         pathOf(path).filename().string();
    if (blank_ || (renamed && isRunning()))
        return run();
    emit changed();
}

void Proposal::release() {
    saved_ = text();
    emit changed();
}

void Proposal::read() {
    // A text from a saved scenario has the files that it extends with it, and no folder.
    const auto opener = [this](const std::string& name) -> std::optional<DefinitionFile> {
        if (auto file = path_.isEmpty() ? std::nullopt : Definition::beside(pathOf(path_))(name))
            return file;
        for (const DefinitionFile& file : definition_ ? std::span(definition_->files()).subspan(1)
                                                      : std::span<const DefinitionFile>())
            if (file.name == name)
                return file;
        return std::nullopt;
    };
    read_ = text();
    problem_.reset();
    try {
        auto next = Definition::parse({fileName_, read_.toStdString()}, opener);
        // The run stays the same one, with the search that is done for it.
        if (definition_ && next->files() == definition_->files())
            return;
        std::erase_if(ancestors_, [](const auto& ancestor) { return ancestor.expired(); });
        ancestors_.push_back(definition_ = std::move(next));
    } catch (const DefinitionError& error) {
        problem_ = error.place().file == fileName_ ? Problem{qs(error.cause()), error.place()}
                                                   : Problem{qs(error.what())};
    } catch (const InputError& error) {
        problem_ = Problem{qs(error.what())};
    }
}

void Proposal::run() {
    runAs(tr("Edit the protocol"), Document::Merge::WithSameEdit);
}

void Proposal::runAs(const QString& label, Document::Merge merge) {
    blank_ = false;
    const std::shared_ptr<const Definition> lastGood = definition_;
    read();
    if (!problem_ && !document_.trace().observed)
        if (const std::optional<QString> reason = document_.change(
                label, [this](Settings& settings) { settings.use(definition_); }, merge)) {
            problem_ = Problem{*reason};
            definition_ = lastGood;
        }
    emit changed();
}

void Proposal::followDocument() {
    const Settings& settings = document_.settings();
    const std::shared_ptr<const Definition> before = std::exchange(shown_, settings.definition);
    if (before == shown_ || settings.protocol().isBundled() || isRunning())
        return;
    if (givesWayTo(settings)) {
        const DefinitionFile& file = shown_->files().front();
        const bool isAncestor = std::ranges::any_of(
            ancestors_, [this](const auto& ancestor) { return ancestor.lock() == shown_; });
        // Undo comes here without a question. Unsaved text then stays in the text's own history.
        const bool keepHistory = isAncestor || isUnsaved();
        replaceText(qs(file.text), keepHistory);
        if (!keepHistory)
            saved_ = text();
        if (!isAncestor) {
            fileName_ = file.name;
            path_.clear();
            ancestors_.clear();
        }
        problem_.reset();
    }
    ancestors_.push_back(definition_ = shown_);
    blank_ = false;
    emit changed();
}

std::optional<int> Proposal::findFormula(const QString& name) const {
    const QRegularExpression start("^[ \t]*" + QRegularExpression::escape(name) + "[ \t]*=[ \t]*",
                                   QRegularExpression::MultilineOption);
    const QRegularExpressionMatch match = start.match(text());
    return match.hasMatch() ? std::optional(static_cast<int>(match.capturedEnd())) : std::nullopt;
}

std::optional<int> Proposal::bringIn(Value value) {
    const Method method = document_.settings().method;
    const Definition& protocol = definition_ ? *definition_ : document_.settings().protocol();
    const std::optional<Value> twin =
        definition::isOwn(value) ? protocol.find(document_.trace().name(value)) : value;
    const definition::Line* line = twin ? protocol.content().lineOf(*twin, method) : nullptr;
    if (line == nullptr || line->place.file == nullptr)
        return std::nullopt;
    const auto afterEquals = [this](qsizetype from) {
        return static_cast<int>(QRegularExpression("= *").match(text(), from).capturedEnd());
    };
    // While the text has an error, its lines are not where the last good run has them.
    if (const std::optional<int> found = problem_ ? findFormula(qs(line->name)) : std::nullopt)
        return found;
    if (!problem_ && line->place.file == &protocol.content().sources.front())
        return afterEquals(positionIn(text(), line->place.line, line->place.column));

    const bool wasSaved = !isUnsaved();
    QTextCursor end(&text_);
    end.movePosition(QTextCursor::End);
    const int start = end.position();
    end.insertText((end.atBlockStart() ? "" : "\n") + lineToCopy(protocol, *twin, method) + '\n');
    // A copied line changes nothing yet.
    if (wasSaved && path_.isEmpty())
        saved_ = text();
    blank_ ? read() : run();
    emit changed();
    return afterEquals(start);
}

bool isDefinitionFile(const QString& path) {
    return path.endsWith(".edhoc", Qt::CaseInsensitive);
}

} // namespace edhoc::ui
