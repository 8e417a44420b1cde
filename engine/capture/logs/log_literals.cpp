#include "engine/capture/logs/log_literals.h"

#include "engine/capture/logs/literal.h"
#include "engine/capture/logs/log_numbers.h"
#include "engine/capture/logs/log_rows.h"

namespace edhoc::capture {

std::optional<cbor::Parsed> readList(std::string_view text) {
    const Literal list = listAt(text);
    if (list.readings.empty())
        return std::nullopt;
    cbor::Parsed parsed{list.readings.front(), list.length};
    if (const auto length = lengthAfterList(text.substr(list.length)))
        parsed.encoded.resize(std::min(*length, parsed.encoded.size()));
    return parsed;
}

std::optional<cbor::Parsed> readPythonBytes(std::string_view text) {
    const Literal string = stringAt(text);
    return string.readings.empty()
               ? std::nullopt
               : std::optional(cbor::Parsed{string.readings.back(), string.length});
}

std::optional<Bytes> readHexWord(std::string_view word) {
    const std::optional<Row> row = nextRow(word, 0, 0);
    // Three groups would be a time of day.
    if (!row || row->begin != 0 || row->end != word.size() ||
        (row->numbers.size() > 1 && (row->numbers.size() < 4 || word[2] != ':')))
        return std::nullopt;
    const std::vector<Bytes> readings = readingsOf(row->numbers);
    return readings.empty() ? std::nullopt : std::optional(readings.front());
}

} // namespace edhoc::capture
