#include "ui/window/prompts.h"

#include <QFileDialog>
#include <QMessageBox>

namespace edhoc::ui {
namespace {

Prompts::Unsaved askToSave(QWidget* parent, const QString& title, const QString& question) {
    QMessageBox box(QMessageBox::Question, title, {},
                    QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, parent);
    box.setTextFormat(Qt::PlainText);
    box.setText(question);
    box.setDefaultButton(QMessageBox::Save);
    const int answer = box.exec();
    return answer == QMessageBox::Save      ? Prompts::Unsaved::Save
           : answer == QMessageBox::Discard ? Prompts::Unsaved::Discard
                                            : Prompts::Unsaved::Cancel;
}

} // namespace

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
    return askToSave(parent, QObject::tr("Unsaved moves"),
                     QObject::tr("Save the moves that you played?"));
}

Prompts::Unsaved Prompts::askAboutUnsavedText(QWidget* parent, const QString& fileName) {
    return askToSave(parent, QObject::tr("Unsaved definition"),
                     QObject::tr("Save your changes to %1?").arg(fileName));
}

void Prompts::showError(QWidget* parent, const QString& text) {
    QMessageBox box(QMessageBox::Warning, "EDHOC Explorer", {}, QMessageBox::Close, parent);
    box.setTextFormat(Qt::PlainText);
    box.setText(text);
    box.exec();
}

} // namespace edhoc::ui
