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
            {View::Values, "Values", QObject::tr("&Values")}};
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
    addItem(file, "saveProtocolAs", tr("Save &definition as…"), {},
            [this] { files_.saveProtocolAs(); });
    addExports(file);
}

void Tools::addExports(QMenu* file) {
    QMenu* menu = file->addMenu(tr("&Export"));
    for (const PictureEntry& entry : pictureEntries())
        addItem(menu, "export" + entry.name, entry.title + u'…', {}, [=, this] {
            sharing_.chooseAndExport({exhibitOf(entry.view, files_.exportable())});
        });
    addItem(menu, "exportWindow", tr("&Window…"), {}, [this] { files_.exportWindow(); });
    menu->addSeparator();
    for (const TextEntry& entry : textEntries())
        addItem(menu, "export" + entry.name, entry.title + u'…', {}, [=, this] {
            const bool secret = entry.form == TextForm::Vectors && !document_.lens().hideSecrets;
            files_.chooseAndWrite(
                entry.suggestion, {},
                [&](const QString&) { return textOf(entry.form, document_.lens()); },
                secret ? FileAccess::OwnerOnly : FileAccess::Default);
        });
    addItem(menu, "exportReport", tr("&HTML report…"), Qt::CTRL | Qt::Key_E,
            [this] { files_.exportReport(); });
    menu->addSeparator();
    addItem(menu, "exportCapture", tr("&Capture (pcap)…"), {}, [this] { files_.exportCapture(); });
    addItem(menu, "exportKeyLog", tr("Key &log…"), {}, [this] { files_.exportKeyLog(); });
    addItem(menu, "exportSecrets", tr("Wireshark's EDHOC &secrets…"), {}, [this] {
        files_.chooseAndWrite("edhoc_secrets", {}, [this](const QString&) {
            return report::wiresharkSecrets(*capture_.state().analysis);
        });
    });
    addItem(menu, "exportContexts", tr("Wireshark's &OSCORE contexts…"), {}, [this] {
        files_.chooseAndWrite("oscore_contexts", {}, [this](const QString&) {
            return report::oscoreContexts(*capture_.state().analysis);
        });
    });
}

void Tools::fillEditMenu(QMenu* edit) {
    QMenu* figures = edit->addMenu(tr("Copy &figure"));
    for (const PictureEntry& entry : pictureEntries())
        addItem(figures, "copy" + entry.name, entry.title, {},
                [=, this] { sharing_.copy(exhibitOf(entry.view, files_.exportable())); });
    addItem(figures, "copyWindow", tr("&Window"), {},
            [this] { QApplication::clipboard()->setPixmap(window_.grab()); });
    figures->addSeparator();
    for (const TextEntry& entry : textEntries())
        addItem(figures, "copy" + entry.name, entry.title, {}, [=, this] {
            QApplication::clipboard()->setText(qs(textOf(entry.form, document_.lens())));
        });
    addItem(edit, "paste", tr("&Paste a log or keys"), QKeySequence::Paste,
            [this] { files_.paste(QApplication::clipboard()->text()); });
}

QList<QAction*> Tools::figureActions(View view, QObject* owner) {
    return sharing_.actionsFor(
        [this, view] { return std::vector{exhibitOf(view, files_.exportable())}; }, owner);
}

} // namespace edhoc::ui
