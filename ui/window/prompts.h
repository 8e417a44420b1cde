#pragma once

#include <QStringList>

class QWidget;

namespace edhoc::ui {

struct FileQuestion {
    QString title;
    /// The folder to start in, or the file to suggest.
    QString start = {};
    /// "Text (*.txt);;Pictures (*.png)".
    QString filter = {};
};

/// Every question that blocks the window, so that a test can answer in the user's place.
class Prompts {
public:
    enum class Unsaved { Save, Discard, Cancel };

    Prompts() = default;
    Prompts(const Prompts&) = delete;
    Prompts& operator=(const Prompts&) = delete;
    virtual ~Prompts() = default;

    /// Empty when cancelled.
    virtual QStringList filesToOpen(QWidget* parent, const FileQuestion& question);
    virtual QString fileToWrite(QWidget* parent, const FileQuestion& question);
    virtual Unsaved askAboutUnsavedMoves(QWidget* parent);
    virtual Unsaved askAboutUnsavedText(QWidget* parent, const QString& fileName);
    virtual void showError(QWidget* parent, const QString& text);
};

} // namespace edhoc::ui
