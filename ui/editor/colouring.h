#pragma once

#include <QSyntaxHighlighter>

namespace edhoc::ui {

/// Colours a definition by the engine's own tokens.
class Colouring : public QSyntaxHighlighter {
public:
    Colouring(QTextDocument& text, QObject* parent);

protected:
    void highlightBlock(const QString& line) override;
};

/// The words with which a directive begins.
QStringList directiveWords();
/// Those that follow a formula, or join its parts.
QStringList formulaWords();

} // namespace edhoc::ui
