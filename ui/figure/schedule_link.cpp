#include "ui/figure/schedule_link.h"

#include "ui/strings.h"

namespace edhoc::ui {
namespace {

/// A value of the first handshake, as far as the onlooker has it.
struct Ancestor {
    QRectF rect;
    QString name;
    Category category = Category::Prk;
    const Bytes* bytes = nullptr;
    bool leaked = false;
};

const Bytes* bytesIn(const Trace& trace, ValueTable Session::*table, Value value) {
    for (const Role role : allOf<Role>())
        if (const Session* session = trace.lastSession(role);
            session != nullptr && (session->*table).contains(value))
            return &(session->*table).at(value).bytes;
    return nullptr;
}

std::array<Ancestor, 3> ancestorsIn(const ScheduleLayout& layout, const Lens& lens) {
    const Trace& first = *lens.trace->resumes;
    const auto ofFirst = [&](Value node, Value value) {
        return Ancestor{layout.earlier.at(node), nodeTitle(value, *Schedule::of(first.parameters)),
                        Category::Prk, bytesIn(first, &Session::values, value),
                        bytesIn(first, &Session::adversary, value) != nullptr};
    };
    std::array all{ofFirst(Value::PRK_out, first.definition().sessionKey()),
                   ofFirst(Value::PRK_exporter, Value::PRK_exporter),
                   Ancestor{layout.earlier.at(Value::PSK), "rPSK", Category::Key,
                            bytesIn(*lens.trace, &Session::values, Value::PSK),
                            lens.find(Holder::Adversary, Value::PSK) != nullptr}};
    for (Ancestor& ancestor : all) {
        ancestor.leaked = ancestor.leaked && (!lens.seenBy || lens.seenBy == Holder::Adversary);
        if (lens.seenBy == Holder::Adversary && !ancestor.leaked)
            ancestor.bytes = nullptr;
    }
    return all;
}

void addAncestor(Figure& figure, Legend& legend, const Ancestor& ancestor, bool masked) {
    const bool known = ancestor.bytes != nullptr;
    const Swatch swatch = known ? swatchOf(ancestor.category) : unknownSwatch();
    const QPointF centre = ancestor.rect.center();
    figure.shapes.emplace_back(Box{ancestor.rect, swatch.fill, swatch.stroke, 5, 1, !known});
    figure.addLabel(centre - QPointF(0, 6.5), Qt::AlignHCenter, ancestor.name, TextStyle::Node,
                    swatch.text);
    figure.addLabel(centre + QPointF(0, 6.5), Qt::AlignHCenter,
                    !known   ? "?"
                    : masked ? maskText()
                             : hexPrefix(*ancestor.bytes, 4),
                    TextStyle::Mono, swatch.text);
    if (!ancestor.leaked)
        return;
    figure.addBadge(ancestor.rect.topRight() + QPointF(1, -4), Glyph::Eye, theme().danger);
    legend.addBadge(QObject::tr("known to the adversary"), Glyph::Eye, theme().danger);
}

} // namespace

void addEarlierHandshake(Figure& figure, Legend& legend, const ScheduleLayout& layout,
                         const Lens& lens) {
    const Theme& colours = theme();
    const std::array ancestors = ancestorsIn(layout, lens);
    const QRectF frame = (ancestors.front().rect | ancestors.back().rect).adjusted(-7, -24, 11, 5);
    figure.shapes.emplace_back(Box{frame, colours.panel, colours.edge, 7, 1, true});
    figure.addLabel(frame.topLeft() + QPointF(8, 8), Qt::AlignLeft,
                    QObject::tr("The first handshake, in method %1")
                        .arg(static_cast<int>(lens.trace->resumes->parameters.method)),
                    TextStyle::SmallStrong, colours.muted);
    const auto addArrow = [&](QPointF from, QPointF to, bool isAdversarys) {
        figure.shapes.emplace_back(Line{{from, to},
                                        isAdversarys ? colours.danger : colours.muted,
                                        isAdversarys ? 2.3 : 1.3,
                                        true});
    };
    for (std::size_t i = 1; i < ancestors.size(); ++i) {
        const QRectF& from = ancestors.at(i - 1).rect;
        addArrow({from.right(), from.center().y()},
                 {ancestors.at(i).rect.left(), from.center().y()}, ancestors.at(i - 1).leaked);
    }
    const QRectF& exported = ancestors.back().rect;
    // An edit may have left the PSK out of the schedule.
    if (layout.nodes.contains(Value::PSK))
        addArrow({exported.center().x(), exported.bottom()},
                 {exported.center().x(), layout.nodes.at(Value::PSK).top()},
                 ancestors.back().leaked);
    for (const Ancestor& ancestor : ancestors)
        addAncestor(figure, legend, ancestor, lens.hideSecrets);
    figure.hotspots.push_back(
        {frame,
         {Value::PSK},
         std::nullopt,
         QObject::tr("The first handshake exports rPSK from its session key, under label 2, and "
                     "rKID under label 3. They are this handshake's PSK and ID_CRED_PSK.")});
}

} // namespace edhoc::ui
