#include "engine/base/json_node.h"
#include "engine/crypto/key_memo.h"
#include "engine/lab/files/scenario_file.h"
#include "engine/lessons/facts.h"

namespace edhoc::lessons {
namespace {

enum class Directive { Scenario, Capture, Step, SeenBy, Select, Claim, Ask, Choices, Answer };

constexpr auto namesOf(Directive /*tag*/) {
    using enum Directive;
    return std::to_array<Named<Directive>>({{Scenario, "scenario"},
                                            {Capture, "capture"},
                                            {Step, "step"},
                                            {SeenBy, "seen-by"},
                                            {Select, "select"},
                                            {Claim, "claim"},
                                            {Ask, "ask"},
                                            {Choices, "choices"},
                                            {Answer, "answer"}});
}

struct Line {
    std::size_t number = 0;
    std::string_view text;

    [[nodiscard]] std::string place() const { return cat("line ", number); }
};

struct Draft {
    Line heading;
    std::vector<Line> prose = {};
    /// Sorted, so that each finds done what it depends on.
    std::multimap<Directive, Line> directives = {};
};

struct Outline {
    Lesson lesson;
    std::vector<Draft> drafts;
};

void addDirective(Draft& draft, const Line& line) {
    within(line.place(), [&] {
        const std::size_t colon = line.text.find(':');
        if (colon == std::string_view::npos)
            throw InputError("expected NAME: VALUE");
        const auto directive = parseName<Directive>(line.text.substr(0, colon));
        if (directive != Directive::Claim && draft.directives.contains(directive))
            throw InputError(cat("this page has a ", nameOf(directive), " already"));
        draft.directives.emplace(directive,
                                 Line{line.number, trimmed(line.text.substr(colon + 1))});
    });
}

Outline outlineOf(std::string_view markdown) {
    enum class Fence { None, Ours, Other };
    Outline outline;
    Fence fence = Fence::None;
    std::size_t opened = 0;
    for (std::size_t number = 1; !markdown.empty(); ++number) {
        const std::string_view raw = markdown.substr(0, markdown.find('\n'));
        markdown.remove_prefix(std::min(raw.size() + 1, markdown.size()));

        const Line line{number, trimmed(raw)};
        const Fence before = fence;
        if (line.text.starts_with("```")) {
            fence = fence != Fence::None                                       ? Fence::None
                    : equalIgnoringCase(trimmed(line.text.substr(3)), "edhoc") ? Fence::Ours
                                                                               : Fence::Other;
            opened = number;
        }
        if (fence == Fence::Ours && outline.drafts.empty())
            throw InputError(line.place() + ": an edhoc block belongs under a ## heading");
        if (before == Fence::Ours || fence == Fence::Ours) {
            if (before == fence && !line.text.empty())
                addDirective(outline.drafts.back(), line);
        } else if (fence == Fence::None && line.text.starts_with("## ")) {
            outline.drafts.push_back({{number, trimmed(line.text.substr(3))}});
        } else if (!outline.drafts.empty()) {
            outline.drafts.back().prose.push_back({number, raw});
        } else if (line.text.starts_with("# ")) {
            outline.lesson = {printable(trimmed(line.text.substr(2))), "", {}};
        } else if (!line.text.empty()) {
            outline.lesson.summary +=
                cat(outline.lesson.summary.empty() ? "" : " ", printable(line.text));
        }
    }
    if (fence != Fence::None)
        throw InputError(cat("line ", opened, ": the block is never closed"));
    if (outline.lesson.title.empty() || outline.drafts.empty())
        throw InputError("a lesson needs a # title, and a ## heading for each page");
    if (outline.drafts.size() > maxPages)
        throw InputError(cat("more than the limit of ", maxPages, " pages"));
    return outline;
}

/// A saved scenario, in which the format and the seed may be left out.
Scenario scenarioFrom(std::string_view text) {
    if (!text.starts_with('{'))
        throw InputError("expected a scenario in JSON, on one line");
    const JsonNode node = JsonNode::parse(text);
    const std::string_view rest = trimmed(text.substr(1));
    std::vector<std::string> members;
    if (!node.find("format"))
        members.emplace_back("\"format\": 1");
    if (!node.find("seed"))
        members.emplace_back("\"seed\": 9528");
    return readScenario(
        cat("{", join(members, ", "), members.empty() || rest.starts_with('}') ? "" : ", ", rest));
}

class PageReader {
public:
    PageReader(const Draft& draft, const Stage& before, const std::shared_ptr<KeyOperations>& keys)
        : draft_(draft), keys_(keys) {
        page_.title = printable(draft.heading.text);
        page_.stage.scenario = before.scenario;
    }

    Page read() && {
        for (const auto& entry : draft_.directives)
            within(entry.second.place(), [&] { apply(entry.first, entry.second.text); });
        within(draft_.heading.place(), [&] {
            if (page_.question && page_.question->answer.empty())
                throw InputError("the question has no answer");
            scene();
        });
        for (const Line& line : draft_.prose)
            page_.text += within(line.place(), [&] { return filled(line.text); }) + "\n";
        return std::move(page_);
    }

private:
    const Scene& scene() {
        if (!scene_)
            scene_.emplace(page_.stage, keys_);
        return *scene_;
    }

    Fact fact(std::string_view query) { return factOf(query, scene(), page_.stage.step); }

    std::string filled(std::string_view text) {
        std::string result;
        for (std::size_t open = text.find("{{"); open != std::string_view::npos;
             open = text.find("{{")) {
            const std::size_t close = text.find("}}", open);
            if (close == std::string_view::npos)
                throw InputError("{{ lacks its }}");
            result += cat(text.substr(0, open), fact(text.substr(open + 2, close - open - 2)).text);
            text.remove_prefix(close + 2);
        }
        return result.append(text);
    }

    Step stepNamed(std::string_view text) {
        const std::vector<Event>& events = scene().trace.events;
        if (text.find_first_not_of("0123456789") == std::string_view::npos) {
            const std::uint64_t number = parseNumber(text);
            if (number == 0 || number > events.size())
                throw InputError(cat("this run has the steps 1 to ", events.size()));
            return number - 1;
        }
        const MessageId message = scene().messageNamed(text);
        const auto travels = std::ranges::find_if(events, [=](const Event& event) {
            return event.kind == EventKind::Transit && event.message == message;
        });
        return static_cast<Step>(travels - events.begin());
    }

    void select(std::string_view text) {
        const auto isName = [&](const std::string& name) { return equalIgnoringCase(name, text); };
        if (std::ranges::any_of(allNames<Property>(), isName) && !scene().session)
            page_.stage.property = parseName<Property>(text);
        else if (std::ranges::any_of(allNames<MessageKind>(), isName))
            page_.stage.message = scene().messageNamed(text);
        else
            page_.stage.value = scene().valueNamed(text);
    }

    void claim(std::string_view text) {
        const std::size_t equals = text.find('=');
        if (equals == std::string_view::npos)
            throw InputError("expected FACT = VALUE");
        const std::string actual = fact(text.substr(0, equals)).text;
        if (!equalIgnoringCase(actual, trimmed(text.substr(equals + 1))))
            throw InputError(cat("the claim is false: ", printable(trimmed(text.substr(0, equals))),
                                 " is ", actual));
        ++page_.claims;
    }

    void offer(Directive directive, std::string_view text) {
        if (!page_.question)
            throw InputError("there is no question to go with it");
        std::vector<std::string>& choices = page_.question->choices;
        if (directive == Directive::Choices) {
            for (; !text.empty(); text.remove_prefix(std::min(text.find('|'), text.size() - 1) + 1))
                choices.push_back(printable(trimmed(text.substr(0, text.find('|')))));
            return;
        }
        const Fact answer = fact(text);
        choices = choices.empty() ? answer.range : choices;
        const auto right = std::ranges::find_if(choices, [&](const std::string& choice) {
            return equalIgnoringCase(choice, answer.text);
        });
        if (right == choices.end() || choices.size() > 6)
            throw InputError(
                cat("the answer is ", answer.text, ", which must be among at most 6 choices"));
        page_.question->answer = *right;
    }

    void apply(Directive directive, std::string_view text) {
        Stage& stage = page_.stage;
        switch (directive) {
        case Directive::Scenario:
            stage.scenario = scenarioFrom(text);
            return;
        case Directive::Capture: {
            const Scene simulated(stage, keys_);
            stage.capture.emplace();
            for (const std::string& name : wordsIn(text))
                stage.capture->push_back(simulated.valueNamed(name));
            return;
        }
        case Directive::Step:
            stage.step = stepNamed(text);
            return;
        case Directive::SeenBy:
            stage.seenBy = parseName<Holder>(text);
            return;
        case Directive::Select:
            return select(text);
        case Directive::Claim:
            return claim(text);
        case Directive::Ask:
            page_.question = Question{filled(text), {}, {}};
            return;
        default:
            return offer(directive, text);
        }
    }

    const Draft& draft_;
    const std::shared_ptr<KeyOperations>& keys_;
    Page page_;
    std::optional<Scene> scene_;
};

} // namespace

Lesson skimLesson(std::string_view markdown) {
    return outlineOf(plainText(markdown)).lesson;
}

Lesson readLesson(std::string_view markdown) {
    const std::string text = plainText(markdown);
    Outline outline = outlineOf(text);
    const std::shared_ptr<KeyOperations> keys = std::make_shared<KeyMemo>();
    Stage before;
    before.scenario = scenarioFrom("{}");
    for (const Draft& draft : outline.drafts)
        before = outline.lesson.pages.emplace_back(PageReader(draft, before, keys).read()).stage;
    return std::move(outline.lesson);
}

} // namespace edhoc::lessons
