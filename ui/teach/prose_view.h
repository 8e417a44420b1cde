#pragma once

#include <QTextBrowser>

namespace edhoc::ui {

/// A lesson's Markdown, with glossary terms explained on hover and value names as links
/// (`name:PRK_2e`). It loads nothing and takes no HTML, since a lesson may come from anyone. It is
/// as high as its text.
class ProseView : public QTextBrowser {
    Q_OBJECT

public:
    ProseView();

    void setProse(const QString& markdown);
    QVariant loadResource(int /*type*/, const QUrl& /*name*/) override;

protected:
    void changeEvent(QEvent* event) override;

private:
    void layOut();

    QString markdown_;
};

} // namespace edhoc::ui
