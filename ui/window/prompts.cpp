#include "ui/window/prompts.h"

#include <QFileDialog>
#include <QMessageBox>

namespace edhoc::ui {

QStringList Prompts::filesToOpen(QWidget* parent, const FileQuestion& question) {
    return QFileDialog::getOpenFileNames(parent, question.title, question.start, question.filter);
}

QString Prompts::fileToWrite(QWidget* parent, const FileQuestion& question) {
    QFileDialog dialog(parent, question.title, question.start, question.filter);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(QFileInfo(question.start).suffix());
    // The name's ending follows the chosen type.
    QObject::connect(&dialog, &QFileDialog::filterSelected, &dialog, [&](const QString& filter) {
        dialog.setDefaultSuffix(filter.section("*.", 1).chopped(1));
    });
    return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().value(0) : QString();
}

Prompts::Unsaved Prompts::askAboutUnsavedMoves(QWidget* parent) {
    const auto answer = QMessageBox::question(
        parent, QObject::tr("Unsaved moves"), QObject::tr("Save the moves that you played?"),
        QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, QMessageBox::Save);
    return answer == QMessageBox::Save      ? Unsaved::Save
           : answer == QMessageBox::Discard ? Unsaved::Discard
                                            : Unsaved::Cancel;
}

void Prompts::showError(QWidget* parent, const QString& text) {
    QMessageBox box(QMessageBox::Warning, "EDHOC Explorer", {}, QMessageBox::Close, parent);
    box.setTextFormat(Qt::PlainText);
    box.setText(text);
    box.exec();
}

} // namespace edhoc::ui
