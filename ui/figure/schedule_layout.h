#pragma once

#include "ui/figure/schedule_places.h"

#include <QPolygonF>
#include <QRectF>

#include <map>

namespace edhoc::ui {

struct ScheduleEdge {
    Value from, to;
    QPolygonF points;
    bool passThrough = false;
    /// It leads through nodes that are not drawn.
    bool abridged = false;
};

/// Where the nodes of a key schedule stand and how its edges run. The edges are read from the
/// rules; only the places are fixed, so that a node stays put when the method changes.
struct ScheduleLayout {
    QSizeF size;
    std::map<Value, QRectF> nodes;
    std::vector<ScheduleEdge> edges;
    /// Places between two edges of which either one is enough.
    std::vector<QPointF> alternatives;
    /// The nodes of the handshake that this one resumes, as Place::earlier has them.
    std::map<Value, QRectF> earlier;
};

/// With `only`, those nodes alone, and without the rows and columns that this leaves empty.
ScheduleLayout layoutOf(const Schedule& schedule, const std::vector<Value>& only = {},
                        Lineage lineage = Lineage::Alone);

/// The rule's inputs, with each structure that only packs others replaced by its contents.
std::vector<Value> sourcesOf(const Rule& rule, const Schedule& schedule);

/// It takes only the length of what it encrypts.
bool isKeystream(Value value, const Schedule& schedule);

/// The name, shortened where a node has no room for it. A KEM's values say what they are.
QString nodeTitle(Value value, const Schedule& schedule);

/// Whether the value's formula in this method comes from a file of the user's.
bool isUsersLine(Value value, const Schedule& schedule);

} // namespace edhoc::ui
