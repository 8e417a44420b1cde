#pragma once

#include <QDialog>

class QLineEdit;
class QTextBrowser;

namespace edhoc::ui {

struct GlossaryEntry {
    /// The first is the headword.
    QStringList spellings;
    QString explanation, source;
    bool isValue = false;
};

/// The terms, then the values of RFC 9528 and of EDHOC-PSK.
const std::vector<GlossaryEntry>& glossary();
/// Empty for a word that it lacks.
QString explanationOf(const QString& word);

class GlossaryDialog : public QDialog {
    Q_OBJECT

public:
    explicit GlossaryDialog(QWidget* parent);

    void lookUp(const QString& word);

private:
    void refresh();

    QLineEdit* filter_;
    QTextBrowser* page_;
};

} // namespace edhoc::ui
