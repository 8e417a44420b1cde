// The menu entries that analyse, save, export and copy.

#include "engine/report/analysis_report.h"
#include "ui/window/tools.h"

#include <QApplication>
#include <QClipboard>
#include <QMenu>

namespace edhoc::ui {
namespace {

struct PictureEntry {
    View view;
    QString name, title;
};

std::vector<PictureEntry> pictureEntries() {
    return {{View::Sequence, "Sequence", QObject::tr("&Message sequence")},
            {View::KeySchedule, "Schedule", QObject::tr("&Key schedule")},
            {View::Properties, "Properties", QObject::tr("&Properties")},
            {View::Sizes, "Sizes", QObject::tr("Si&ze chart")},
            {View::Window, "Window", QObject::tr("&Window")}};
}

struct TextEntry {
    TextForm form;
    QString name, title, suggestion;
};

std::vector<TextEntry> textEntries() {
    return {
        {TextForm::Mermaid, "Mermaid", QObject::tr("Sequence in M&ermaid"), "sequence.mmd"},
        {TextForm::Ascii, "Ascii", QObject::tr("Sequence in &ASCII"), "sequence.txt"},
        {TextForm::Vectors, "Vectors", QObject::tr("&Test vectors as in RFC 9529"), "vectors.md"}};
}

} // namespace

void Tools::fillFileMenu(QMenu* file) {
    addItem(file, "analyse", tr("&Analyse a capture, log or case file…"), {},
            [this] { files_.chooseAndAnalyse(); });
    file->addAction(actions_.addKeys);
    file->addSeparator();
    addItem(file, "save", tr("&Save scenario…"), QKeySequence::Save, [this] { files_.save(); });
    addExports(file);
}

void Tools::addExports(QMenu* file) {
    QMenu* menu = file->addMenu(tr("&Export"));
    for (const PictureEntry& entry : pictureEntries())
        addItem(menu, "export" + entry.name, entry.title + u'…', {},
                [=, this] { files_.chooseAndExport(entry.view); });
    menu->addSeparator();
    for (const TextEntry& entry : textEntries())
        addItem(menu, "export" + entry.name, entry.title + u'…', {}, [=, this] {
            const bool secret = entry.form == TextForm::Vectors && !document_.lens().hideSecrets;
            files_.chooseAndWrite(
                entry.suggestion, [&] { return textOf(entry.form, document_.lens()); },
                secret ? FileAccess::OwnerOnly : FileAccess::Default);
        });
    addItem(menu, "exportReport", tr("&HTML report…"), Qt::CTRL | Qt::Key_E,
            [this] { files_.chooseAndExport(View::Report); });
    menu->addSeparator();
    addItem(menu, "exportCapture", tr("&Capture (pcap)…"), {}, [this] { files_.exportCapture(); });
    addItem(menu, "exportKeyLog", tr("Key &log…"), {}, [this] { files_.exportKeyLog(); });
    addItem(menu, "exportSecrets", tr("Wireshark's EDHOC &secrets…"), {}, [this] {
        files_.chooseAndWrite("edhoc_secrets", [this] {
            return report::wiresharkSecrets(*capture_.state().analysis);
        });
    });
    addItem(menu, "exportContexts", tr("Wireshark's &OSCORE contexts…"), {}, [this] {
        files_.chooseAndWrite("oscore_contexts", [this] {
            return report::oscoreContexts(*capture_.state().analysis);
        });
    });
}

void Tools::fillEditMenu(QMenu* edit) {
    QMenu* figures = edit->addMenu(tr("Copy &figure"));
    for (const PictureEntry& entry : pictureEntries())
        addItem(figures, "copy" + entry.name, entry.title, {}, [=, this] {
            QApplication::clipboard()->setMimeData(pictureData(entry.view, files_.exportable()));
        });
    figures->addSeparator();
    for (const TextEntry& entry : textEntries())
        addItem(figures, "copy" + entry.name, entry.title, {}, [=, this] {
            QApplication::clipboard()->setText(qs(textOf(entry.form, document_.lens())));
        });
    addItem(edit, "paste", tr("&Paste a log or keys"), QKeySequence::Paste,
            [this] { files_.paste(QApplication::clipboard()->text()); });
}

QList<QAction*> Tools::figureActions(View view, QObject* owner) {
    auto* copy = new QAction(tr("Copy figure"), owner);
    connect(copy, &QAction::triggered, this, [=, this] {
        QApplication::clipboard()->setMimeData(pictureData(view, files_.exportable()));
    });
    auto* write = new QAction(tr("Export…"), owner);
    connect(write, &QAction::triggered, this, [=, this] { files_.chooseAndExport(view); });
    return {copy, write, actions_.present};
}

} // namespace edhoc::ui
