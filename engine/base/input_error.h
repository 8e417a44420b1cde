#pragma once

#include <stdexcept>
#include <string>

namespace edhoc {

/// Something that the user gave is unusable. The text is fit to show as it is.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Runs `action`, and puts `place` in front of any InputError, so that each layer adds its part
/// of "file: key: cause".
template <typename Action>
auto within(const std::string& place, const Action& action) {
    try {
        return action();
    } catch (const InputError& error) {
        throw InputError(place + ": " + error.what());
    }
}

} // namespace edhoc
