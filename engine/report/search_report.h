#pragma once

#include "engine/lab/search/search.h"

namespace edhoc::report {

std::string searchText(const SearchRequest& request, const std::vector<SearchResult>& results);
std::string searchJson(const SearchRequest& request, const std::vector<SearchResult>& results);

/// "RFC 9528, suite 2, with intended-peer".
std::string describeModel(const Settings& settings);

} // namespace edhoc::report
