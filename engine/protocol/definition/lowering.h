#pragma once

#include "engine/protocol/definition/formula.h"

namespace edhoc::definition {

/// Turns lines into formulas for one method and suite. Throws DefinitionError.
class Lowering {
public:
    /// `done` has the formulas that there are already. EDHOC_KDF is replaced by the setting's
    /// function, unless that is edhocKdf.
    Lowering(const Content& content, const Parameters& parameters, const Setting& setting,
             const Formulas* done = nullptr);

    /// The formulas of these values, and of all that they need. Integers and texts are filled in
    /// where they are used, and have none.
    Formulas run(const std::vector<Value>& roots) &&;

    /// One of the definition's functions, applied to constants.
    Formula call(const std::string& function, std::vector<Formula> arguments);

private:
    using Arguments = std::map<std::string, Formula, std::less<>>;

    Formula lower(const Expression& expression, const Arguments& arguments);
    Formula named(const Expression& use, const Arguments& arguments);
    Formula reference(Value value, const Place& place);
    Formula applied(const std::string& function, Formula whole);
    Formula inTurns(const Expression& call, const Arguments& arguments);
    std::vector<Formula> partsOf(const Expression& expression, const Arguments& arguments);
    Formula within(const Line& line, const Place& use, const Arguments& arguments);
    Formula copy(const Formula& formula);
    void checked(const Place& place, const std::function<void()>& composition);
    [[noreturn]] void fail(const std::vector<Place>& places, const std::string& cause) const;

    const Content& content_;
    const Parameters& parameters_;
    const Setting& setting_;
    const Formulas* done_;
    Formulas formulas_;
    /// The lines that are being lowered, each with the place that asked for it.
    std::vector<std::pair<const Line*, Place>> open_;
    std::size_t nodes_ = 0, depth_ = 0;
};

} // namespace edhoc::definition
