#pragma once

#include <QStringList>

class QWidget;

namespace edhoc::ui {

/// Every question that blocks the window, so that a test can answer in the user's place.
class Prompts {
public:
    enum class Unsaved { Save, Discard, Cancel };

    Prompts() = default;
    Prompts(const Prompts&) = delete;
    Prompts& operator=(const Prompts&) = delete;
    virtual ~Prompts() = default;

    /// Empty when cancelled.
    virtual QStringList filesToOpen(QWidget* parent, const QString& filter);
    virtual QString fileToWrite(QWidget* parent, const QString& suggestion, const QString& filter);
    virtual Unsaved askAboutUnsavedMoves(QWidget* parent);
    virtual void showError(QWidget* parent, const QString& text);
};

} // namespace edhoc::ui
