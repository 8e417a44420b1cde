#pragma once

#include "engine/ead/shapes.h"

namespace edhoc::ead {

/// From `first` to `last`, both included.
struct Numbers {
    Numbers(std::int64_t only) : first(only), last(only) {}
    Numbers(std::int64_t from, std::int64_t to) : first(from), last(to) {}

    std::int64_t first, last;
};

enum class Sign { Either, Critical, NonCritical };

/// One thing that a number may mean.
struct Row {
    Registry registry = Registry::EadLabel;
    std::string_view name, source;
    Basis basis = Basis::Shape;
    /// None: any. An EAD label counts without its sign.
    std::vector<Numbers> numbers = {};
    Sign sign = Sign::Either;
    /// None: any.
    std::vector<MessageKind> messages = {};
    Fit (*shape)(const Content&) = shape::anything;
};

const std::vector<Row>& allRows();

} // namespace edhoc::ead
