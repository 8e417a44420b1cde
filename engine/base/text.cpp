#include "engine/base/text.h"

#include "engine/base/input_error.h"

#include <iconv.h>

#include <algorithm>
#include <cctype>
#include <codecvt>
#include <locale>

namespace edhoc {
namespace {

bool isHarmless(char32_t code) {
    const auto between = [code](char32_t low, char32_t high) {
        return code >= low && code <= high;
    };
    return !(code < 0x20 || between(0x7f, 0x9f) || between(0x2028, 0x202e) ||
             between(0x2066, 0x2069) || between(0xd800, 0xdfff) || between(0xfffe, 0xffff));
}

/// The length of the harmless character at the front of `text`, or 0.
std::size_t harmlessPrefix(std::string_view text) {
    static const auto& utf8 =
        std::use_facet<std::codecvt<char32_t, char, std::mbstate_t>>(std::locale::classic());
    std::mbstate_t state{};
    char32_t code = 0;
    char32_t* written = nullptr;
    const char* read = nullptr;
    utf8.in(state, text.begin(), text.end(), read, &code, &code + 1, written);
    return written != &code && isHarmless(code) ? static_cast<std::size_t>(read - text.begin()) : 0;
}

const char* wideEncodingOf(ByteView file) {
    const auto startsWith = [file](const Bytes& mark) {
        return file.size() >= mark.size() && std::equal(mark.begin(), mark.end(), file.begin());
    };
    if (startsWith({0xff, 0xfe, 0, 0}))
        return "UTF-32LE";
    if (startsWith({0, 0, 0xfe, 0xff}))
        return "UTF-32BE";
    // Without a mark, ASCII in UTF-16 shows as every second byte being zero.
    const auto zerosAt = [file](std::size_t at) {
        return file.size() >= 4 && file[at] == 0 && file[at + 2] == 0 && file[1 - at] != 0;
    };
    if (startsWith({0xff, 0xfe}) || zerosAt(1))
        return "UTF-16LE";
    if (startsWith({0xfe, 0xff}) || zerosAt(0))
        return "UTF-16BE";
    return nullptr;
}

std::string toUtf8(std::string input, const char* encoding) {
    std::string output(2 * input.size(), '\0');
    char* from = input.data();
    char* to = output.data();
    std::size_t unread = input.size();
    std::size_t room = output.size();
    iconv_t converter = iconv_open("UTF-8", encoding);
    iconv(converter, &from, &unread, &to, &room);
    iconv_close(converter);
    if (unread != 0)
        throw InputError(cat("byte ", input.size() - unread, " is not valid ", encoding));
    output.resize(output.size() - room);
    return output;
}

} // namespace

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
    std::string text;
    for (std::size_t i = 0; i < parts.size(); ++i)
        text += cat(i == 0 ? "" : separator, parts[i]);
    return text;
}

std::string listOf(const std::vector<std::string>& parts, std::string_view conjunction) {
    if (parts.size() < 2)
        return join(parts, "");
    return cat(join({parts.begin(), parts.end() - 1}, ", "), " ", conjunction, " ", parts.back());
}

std::string counted(std::size_t count, std::string_view noun) {
    return cat(count, " ", noun, count == 1 ? "" : "s");
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    const std::size_t first = text.find_first_not_of(blanks);
    if (first == std::string_view::npos)
        return {};
    return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

bool equalIgnoringCase(std::string_view left, std::string_view right) {
    return std::ranges::equal(left, right, [](unsigned char a, unsigned char b) {
        return std::tolower(a) == std::tolower(b);
    });
}

std::string shortened(const std::string& text, std::size_t limit) {
    // printable() escapes what a cut leaves of a UTF-8 sequence.
    return text.size() <= limit ? text : printable(text.substr(0, limit - 3)) + "...";
}

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::size_t length = harmlessPrefix(text);
        if (length == 0)
            result += "\\x" + toHex(bytesOf(text.substr(0, 1)));
        else
            result += text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return result;
}

std::string plainText(std::string_view text) {
    std::string result;
    result.reserve(text.size());
    for (std::size_t at = 0; at < text.size(); ++at) {
        const std::string_view pair = text.substr(at, 2);
        if (pair == "\x1b[")
            at = std::min(text.find_first_not_of("0123456789;?", at + 2), text.size());
        else if (pair == "\xc2\xa0")
            result += (++at, ' ');
        else if (pair != "\r\n")
            result += text[at] == '\r' ? '\n' : text[at];
    }
    return result;
}

std::string decodeText(ByteView file) {
    std::string text(file.begin(), file.end());
    if (const char* encoding = wideEncodingOf(file))
        text = toUtf8(std::move(text), encoding);
    constexpr std::string_view mark = "\xef\xbb\xbf";
    std::size_t start = 0;
    while (text.compare(start, mark.size(), mark) == 0)
        start += mark.size();
    return text.substr(start);
}

} // namespace edhoc
